"""Asks the endpoint named by the argument with SPARQLWrapper and rdflib, at their defaults, and prints what they read."""
import json
import sys
from urllib.parse import urlencode

from rdflib import Graph, URIRef
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import JSON, POST, SPARQLWrapper

URL = sys.argv[1]
EX = "http://example.org/"
WORKS = f"PREFIX : <{EX}> SELECT ?w {{ ?who :made ?w }} ORDER BY ?w"
MAKERS = f"PREFIX : <{EX}> CONSTRUCT {{ ?w :by ?who }} {{ ?who :made ?w }}"


def wrapper(query, **settings):
    client = SPARQLWrapper(URL)
    client.setQuery(query)
    for name, value in settings.items():
        getattr(client, name)(value)
    return client.queryAndConvert()


def subjects(graph):
    return sorted(str(subject) for subject, _, _ in graph)


remote = Graph(SPARQLStore(URL))
print(json.dumps({
    "wrapperXml": [node.firstChild.data for node in wrapper(WORKS).getElementsByTagName("uri")],
    "wrapperJson": [row["w"]["value"] for row in wrapper(WORKS, setReturnFormat=JSON, setMethod=POST)["results"]["bindings"]],
    "wrapperGraph": subjects(wrapper(MAKERS)),
    "jsonLd": subjects(Graph().parse(f"{URL}?{urlencode({'query': MAKERS})}", format="json-ld")),
    "select": [str(row.w) for row in remote.query(WORKS)],
    "construct": subjects(remote.query(MAKERS)),
    "initBindings": [str(row.w) for row in remote.query(WORKS, initBindings={"who": URIRef(EX + "bo")})],
    "ask": remote.query(f"ASK {{ ?who a <{EX}Artist> }}", initBindings={"who": URIRef(EX + "ada")}).askAnswer,
    "objects": sorted(str(work) for work in remote.objects(URIRef(EX + "ada"), URIRef(EX + "made"))),
}))
