using System.Text.Json;

namespace SatCluster.Cluster.Tests.Releases;

/// <summary>An OpenAPI document as a line for each thing that a client can rely on. Schemas' names are not.</summary>
internal sealed class ApiOutline(JsonElement document)
{
    public IEnumerable<string> Lines =>
        from path in Members(document, "paths")
        from method in path.Value.EnumerateObject()
        from line in OfRoute($"{method.Name.ToUpperInvariant()} {path.Name}", method.Value)
        select line;

    private static JsonProperty[] Members(JsonElement json, string field) =>
        json.TryGetProperty(field, out JsonElement value) ? [.. value.EnumerateObject()] : [];

    /// <summary>A field that is not an array counts as one item.</summary>
    private static JsonElement[] Values(JsonElement json, string field) =>
        !json.TryGetProperty(field, out JsonElement value) ? []
        : value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()]
        : [value];

    private IEnumerable<string> OfRoute(string route, JsonElement operation) =>
    [
        route,
        .. Values(operation, "parameters").Select(each => $"{route} {each.Text("in")} {each.Text("name")}"),
        .. Values(operation, "requestBody").SelectMany(body => OfBody($"{route} request", body)),
        .. Members(operation, "responses").SelectMany(answer => OfBody($"{route} {answer.Name}", answer.Value)),
    ];

    private IEnumerable<string> OfBody(string place, JsonElement body) =>
    [
        place,
        .. from content in Members(body, "content")
           from schema in Values(content.Value, "schema")
           from line in OfSchema($"{place} {content.Name} ", schema, enclosing: [])
           select line,
    ];

    private IEnumerable<string> OfSchema(string path, JsonElement schema, string[] enclosing)
    {
        if (schema.TryGetProperty("$ref", out JsonElement reference))
        {
            string name = reference.GetString()!.Split('/')[^1];
            JsonElement named = document.GetProperty("components").GetProperty("schemas").GetProperty(name);
            return enclosing.Contains(name) ? [path] : OfSchema(path, named, [.. enclosing, name]);
        }

        return
        [
            path,
            .. Values(schema, "type").Where(type => !type.ValueEquals("null")).Select(type => $"{path}: {type}"),
            .. Values(schema, "enum").Select(value => $"{path} = {value}"),
            .. Values(schema, "oneOf").SelectMany(choice => OfSchema(path, choice, enclosing)),
            .. Values(schema, "items").SelectMany(item => OfSchema($"{path}[]", item, enclosing)),
            .. Members(schema, "properties").SelectMany(each => OfSchema($"{path}.{each.Name}", each.Value, enclosing)),
        ];
    }
}
