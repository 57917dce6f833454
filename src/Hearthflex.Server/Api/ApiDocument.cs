using Hearthflex.Server.Access;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Hearthflex.Server.Api;

/// <summary>Adds to the generated OpenAPI document what the middleware does: keys, roles, idempotency and problems.</summary>
internal static class ApiDocument
{
    public static void Describe(OpenApiOptions options)
    {
        // Generated clients know this schema by its released name.
        options.CreateSchemaReferenceId = type =>
            type.Type == typeof(Buildings.ZoneParameters) ? "Envelope" : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "Hearthflex", Version = "1" };
            document.Servers = [];
            document.AddComponent("key", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new OpenApiSecuritySchemeReference("key", document)] = [] }];
            return Task.CompletedTask;
        });
        options.AddOperationTransformer((operation, context, _) =>
        {
            var admission = context.Description.ActionDescriptor.EndpointMetadata.OfType<Admission>().LastOrDefault();
            operation.Security = admission is { Least: null } ? [] : null;
            var orOwn = admission is { AdmitsOwnHousehold: true } ? ", or this home's own token" : "";
            operation.Description = admission?.Least is { } role
                ? $"Needs the role {role.ToString().ToLowerInvariant()}{orOwn}."
                : null;
            (operation.Responses ??= [])["default"] = new OpenApiResponse
            {
                Description = "Problem details",
                Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() },
            };
            if (context.Description.HttpMethod == "POST")
            {
                (operation.Parameters ??= []).Add(new OpenApiParameter
                {
                    Name = Idempotency.Header,
                    In = ParameterLocation.Header,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                });
            }

            return Task.CompletedTask;
        });
    }
}
