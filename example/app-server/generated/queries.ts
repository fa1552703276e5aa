// Written by `viewsmith types`. Run that again when the queries change.

/** For `connect<Queries>` and `openViewSet<Queries>` of `viewsmith/client`. */
export interface Queries {
  "bicycles": {
    form: "SELECT";
    parameters: never;
    columns: "name";
    optionalColumns: never;
  };
  "brake-places": {
    form: "SELECT";
    parameters: never;
    columns: "brake" | "place";
    optionalColumns: never;
  };
  "part-prices": {
    form: "SELECT";
    parameters: never;
    columns: "bicycle" | "part" | "price";
    optionalColumns: never;
  };
  "price-list": {
    form: "SELECT";
    parameters: never;
    columns: "part" | "price";
    optionalColumns: never;
  };
  "stocked-parts": {
    form: "SELECT";
    parameters: never;
    columns: "part" | "price" | "place";
    optionalColumns: never;
  };
}
