export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';

/** A bare IRI, as a datatype is given. Those below are terms. */
export const XSD_STRING = `${XSD}string`;

export const RDF_TYPE = `<${RDF}type>`;
export const RDFS_SUB_CLASS_OF = `<${RDFS}subClassOf>`;
export const RDFS_SUB_PROPERTY_OF = `<${RDFS}subPropertyOf>`;
export const RDFS_DOMAIN = `<${RDFS}domain>`;
export const RDFS_RANGE = `<${RDFS}range>`;
