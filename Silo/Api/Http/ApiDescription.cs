using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using SatCluster.Remote.Wire;
using SatCluster.Silo.Rows;

namespace SatCluster.Silo.Api.Http;

/// <summary>Metadata: what a route's body is. All but a message make something new, and honour a key.</summary>
internal enum Upload
{
    Nothing,
    Formula,
    Form,
    Message,
}

/// <summary>Adds to the OpenAPI document what the framework cannot see in the handlers' signatures.</summary>
internal static class ApiDescription
{
    private const string Scheme = "token";

    public static void Configure(OpenApiOptions options)
    {
        options.AddOperationTransformer(DescribeAsync);
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "SatCluster", Version = Product.Version };
            document.AddComponent(Scheme, new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "Where the silo has SATCLUSTER_TOKEN, that or a user's token",
            });
            return Task.CompletedTask;
        });
    }

    private static async Task DescribeAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        IList<object> metadata = context.Description.ActionDescriptor.EndpointMetadata;
        operation.Parameters ??= [];
        foreach (QueryParameter parameter in metadata.OfType<QueryParameter>())
            operation.Parameters.Add(Describe(parameter, ParameterLocation.Query));

        foreach (var id in operation.Parameters.OfType<OpenApiParameter>().Where(path => path.Name == "id"))
            id.Description = "An id, the start of one, or a name, if only one job or batch has it";

        foreach (Upload upload in metadata.OfType<Upload>())
        {
            var key = new QueryParameter("Idempotency-Key", "string", "A repeat with this key makes nothing new");
            if (upload != Upload.Message)
                operation.Parameters.Add(Describe(key, ParameterLocation.Header));
            operation.RequestBody = BodyOf(upload);
        }

        if (!metadata.OfType<IAllowAnonymous>().Any())
            operation.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, context.Document)] = [] }];

        OpenApiSchema problem = await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation);
        context.Document!.AddComponent(nameof(Problem), problem);
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "A refusal. After 429 or 503, wait for Retry-After seconds and repeat the request",
            Content = Content(Problem.MediaType, new OpenApiSchemaReference(nameof(Problem), context.Document)),
        };
    }

    private static OpenApiParameter Describe(QueryParameter parameter, ParameterLocation place) => new()
    {
        Name = parameter.Name,
        In = place,
        Description = parameter.Description,
        Schema = new OpenApiSchema { Type = Enum.Parse<JsonSchemaType>(parameter.Type, ignoreCase: true) },
    };

    private static OpenApiRequestBody? BodyOf(Upload upload)
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["formula"] = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file },
            },
        };
        return upload switch
        {
            Upload.Formula or Upload.Message =>
                new() { Required = true, Content = Content("application/octet-stream", file) },
            Upload.Form => new() { Required = true, Content = Content("multipart/form-data", form) },
            _ => null,
        };
    }

    private static Dictionary<string, OpenApiMediaType> Content(string mediaType, IOpenApiSchema schema) =>
        new() { [mediaType] = new OpenApiMediaType { Schema = schema } };
}
