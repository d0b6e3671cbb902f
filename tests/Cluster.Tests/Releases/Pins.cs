using System.Text.Json;

namespace SatCluster.Cluster.Tests.Releases;

/// <summary>Comparisons with a release that allow additions, and nothing else.</summary>
internal static class Pins
{
    public static string Text(this JsonElement json, string field) => json.GetProperty(field).GetString()!;

    public static JsonElement[] Items(this JsonElement json, string field) =>
        [.. json.GetProperty(field).EnumerateArray()];

    public static JsonElement[] JsonLines(string text) =>
        [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public static void AssertNoneLost(string subject, IEnumerable<string> released, IEnumerable<string> current)
    {
        Assert.NotEmpty(released);
        string[] lost = [.. released.Except(current)];
        Assert.True(lost.Length == 0, $"{subject} has lost:\n{string.Join('\n', lost)}");
    }

    /// <summary>Every field, at any depth, has its old value; but for the outermost ones named.</summary>
    public static void AssertValuesKept(JsonElement released, JsonElement current, params string[] except)
    {
        foreach (JsonProperty field in released.EnumerateObject())
        {
            Assert.True(current.TryGetProperty(field.Name, out JsonElement value), $"No {field.Name} in {current}");
            if (except.Contains(field.Name))
                continue;
            if ((field.Value.ValueKind, value.ValueKind) is (JsonValueKind.Object, JsonValueKind.Object))
                AssertValuesKept(field.Value, value);
            else
                Assert.True(JsonElement.DeepEquals(field.Value, value), $"{field} is now {value} in {current}");
        }
    }

    public static void AssertValuesKept(JsonElement[] released, JsonElement[] current, params string[] except)
    {
        Assert.Equal(released.Length, current.Length);
        foreach ((JsonElement old, JsonElement now) in released.Zip(current))
            AssertValuesKept(old, now, except);
    }

    /// <summary>The path of each field, and again with its type unless it is null.</summary>
    public static IEnumerable<string> FieldsOf(JsonElement json, string path = "") => json.ValueKind switch
    {
        JsonValueKind.Object =>
            [path, .. json.EnumerateObject().SelectMany(field => FieldsOf(field.Value, $"{path}.{field.Name}"))],
        JsonValueKind.Array => [path, .. json.EnumerateArray().SelectMany(item => FieldsOf(item, $"{path}[]"))],
        JsonValueKind.Null => [path],
        JsonValueKind.True or JsonValueKind.False => [path, $"{path}: Boolean"],
        _ => [path, $"{path}: {json.ValueKind}"],
    };
}
