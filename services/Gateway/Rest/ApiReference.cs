using System.Xml;
using System.Xml.XPath;
using Google.Api;
using Google.Protobuf.Reflection;
using Incipit.Hosting.Calls;
using Incipit.V1;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Incipit.Gateway.Rest;

/// <summary>The OpenAPI document at /openapi/v1.json, made from the .proto files, and its browsable form at /docs.</summary>
internal static class ApiReference
{
    private const string Scheme = "key";
    private const string Bytes = "application/octet-stream";

    private static readonly Lazy<XPathDocument> Comments = new(() =>
    {
        using var reader = XmlReader.Create(Path.Combine(AppContext.BaseDirectory, "Incipit.Contracts.xml"));
        return new XPathDocument(reader);
    });

    public static void AddApiReference(this IServiceCollection services) => services.AddGrpcSwagger().AddSwaggerGen(swagger =>
    {
        swagger.SwaggerDoc("v1", new OpenApiInfo
        {
            Title = "Incipit",
            Version = "v1",
            Description = "A music archive that you can search by humming. Every operation is also an RPC, over gRPC and gRPC-Web. "
                + "A file is sent as the whole body, not in a form. An RPC that streams both ways is a WebSocket at /v1/live/METHOD, with a JSON message for each request and answer.",
        });
        swagger.IncludeXmlComments(() => Comments.Value);
        swagger.AddSecurityDefinition(Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "An API key or an OIDC token." });
        swagger.OperationFilter<AsServed>();
        swagger.DocumentFilter<AsServed>();
    });

    public static void UseApiReference(this WebApplication app)
    {
        app.UseWhen(
            http => http.Request.Path.StartsWithSegments("/openapi"),
            branch => branch.UseSwagger(swagger => swagger.RouteTemplate = "openapi/{documentName}.json"));
        app.UseSwaggerUI(page =>
        {
            page.RoutePrefix = "docs";
            page.DocumentTitle = "Incipit API";
            page.SwaggerEndpoint("/openapi/v1.json", "Incipit");
        });
    }

    /// <summary>Corrects what the generator cannot know: files as bodies, problem+json, roles, and the two byte routes.</summary>
    private sealed class AsServed : IOperationFilter, IDocumentFilter
    {
        public void Apply(OpenApiOperation operation, OperationFilterContext context)
        {
            var method = context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<GrpcJsonTranscodingMetadata>().Single();
            var rpc = method.MethodDescriptor;
            if (rpc.InputType.FindFieldByName(method.HttpRule.Body) is { FieldType: FieldType.Message } body && body.MessageType == HttpBody.Descriptor)
            {
                operation.RequestBody = FileBody();
            }

            if (rpc.OutputType == HttpBody.Descriptor)
            {
                operation.Responses!["200"] = new OpenApiResponse { Description = "The file.", Content = FileContent() };
            }

            // Read here because IncludeGrpcXmlComments was built for Swashbuckle 6, and fails to load beside a later one.
            var known = RpcCatalogue.Find($"/{rpc.Service.FullName}/{rpc.Name}")!;
            var member = $"M:{known.BaseClass.FullName!.Replace('+', '.')}.{rpc.Name}(";
            operation.Summary = (string)Comments.Value.CreateNavigator().Evaluate($"normalize-space(//member[starts-with(@name, '{member}')]/summary)");
            operation.OperationId = rpc.Name;
            Finish(operation, known.LeastRole, context.Document);
        }

        public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
        {
            var tags = swaggerDoc.Paths[ByteRoutes.Import].Operations![HttpMethod.Get].Tags;
            var result = context.SchemaGenerator.GenerateSchema(typeof(ImportFileResponse), context.SchemaRepository);
            var import = new OpenApiOperation
            {
                OperationId = "ImportFile",
                Summary = "Stores the file in the body, of up to 16 GB, and starts its analyses.",
                Tags = tags,
                Parameters =
                [
                    Text("file", ParameterLocation.Query, "The file's name.", required: true),
                    Text("collection", ParameterLocation.Query, "The collection that it joins.", required: false),
                    Text("access", ParameterLocation.Query, "public (the default), members or restricted.", required: false),
                    Text("sha256", ParameterLocation.Query, "If given, the file is refused unless this is its SHA-256.", required: false),
                    Text("material", ParameterLocation.Query, "true takes a picture, a PDF or a text as a material.", required: false),
                    Text("dryRun", ParameterLocation.Query, "true answers what would happen, and changes nothing.", required: false),
                ],
                RequestBody = FileBody(),
                Responses = new() { ["200"] = new OpenApiResponse { Description = "What became of the file.", Content = Content("application/json", result) } },
            };
            var audio = new OpenApiOperation
            {
                OperationId = "ReadAudio",
                Summary = "Streams the original file, a copy or an excerpt. Range requests work.",
                Tags = tags,
                Parameters =
                [
                    Text("id", ParameterLocation.Path, "The item.", required: true),
                    Text("format", ParameterLocation.Query, "opus, aac or mp3 for a copy of a recording. Without it: the original, or Opus for an excerpt.", required: false),
                    Text("start", ParameterLocation.Query, "The second at which an excerpt begins.", required: false),
                    Text("end", ParameterLocation.Query, "The second at which it ends, 600 seconds later at most.", required: false),
                ],
                Responses = new()
                {
                    ["200"] = new OpenApiResponse { Description = "The file.", Content = FileContent() },
                    ["206"] = new OpenApiResponse { Description = "The range.", Content = FileContent() },
                },
            };
            var rendering = new OpenApiOperation
            {
                OperationId = "ReadRendering",
                Summary = "Streams a score as WAV, played on a modelled instrument. Range requests work.",
                Tags = tags,
                Parameters =
                [
                    Text("id", ParameterLocation.Path, "The score.", required: true),
                    Text("instrument", ParameterLocation.Query, "piano (the default), clarinet, string, pipe or membrane.", required: false),
                    .. RenderingRoute.Controls.Select(name => Text(name, ParameterLocation.Query, "As in the schema Instrument.", required: false)),
                ],
                Responses = new(audio.Responses),
            };
            Finish(rendering, Role.Anonymous, swaggerDoc);
            swaggerDoc.Paths[RenderingRoute.Path] = new OpenApiPathItem { Operations = new() { [HttpMethod.Get] = rendering } };
            Finish(import, Role.Listener, swaggerDoc);
            Finish(audio, Role.Anonymous, swaggerDoc);
            swaggerDoc.Paths[ByteRoutes.Import].Operations![HttpMethod.Post] = import;
            swaggerDoc.Paths[ByteRoutes.Audio] = new OpenApiPathItem { Operations = new() { [HttpMethod.Get] = audio } };
        }

        private static void Finish(OpenApiOperation operation, Role role, OpenApiDocument document)
        {
            var problem = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Properties = new Dictionary<string, IOpenApiSchema>
                {
                    ["title"] = new OpenApiSchema { Type = JsonSchemaType.String },
                    ["status"] = new OpenApiSchema { Type = JsonSchemaType.Integer },
                    ["detail"] = new OpenApiSchema { Type = JsonSchemaType.String, Description = "The cause, as a sentence for the user." },
                },
            };
            operation.Responses!["default"] = new OpenApiResponse { Description = "An error.", Content = Content("application/problem+json", problem) };
            operation.Description = role == Role.Anonymous ? "Needs no credentials for public items." : $"Needs the role {Roles.NameOf(role)}.";
            operation.Security = [new() { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] }];
            if (role == Role.Anonymous)
            {
                operation.Security.Add([]);
            }
        }

        private static OpenApiParameter Text(string name, ParameterLocation place, string description, bool required) =>
            new() { Name = name, In = place, Description = description, Required = required, Schema = new OpenApiSchema { Type = JsonSchemaType.String } };

        private static OpenApiRequestBody FileBody() => new() { Required = true, Content = FileContent() };

        private static Dictionary<string, OpenApiMediaType> FileContent() => Content(Bytes, new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" });

        private static Dictionary<string, OpenApiMediaType> Content(string mediaType, IOpenApiSchema schema) => new() { [mediaType] = new() { Schema = schema } };
    }
}
