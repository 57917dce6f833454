using Hearthflex.Formats.Tables;
using Hearthflex.Server.Access;
using Hearthflex.Server.Background;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.Api;

internal sealed record ImportView(
    int Homes, long Readings, DateTimeOffset? From, DateTimeOffset? Until, IReadOnlyList<string> Warnings);

/// <summary>
/// Each takes a file as its body, in any form that <c>hearthflex import</c> does, and answers once all of it is stored.
/// </summary>
internal static class DataRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var mostBytes = ((IEndpointRouteBuilder)api).ServiceProvider.GetRequiredService<ServerOptions>().MostUploadBytes;
        (string Path, DataKind Kind)[] kinds =
            [("readings", DataKind.Meter), ("weather", DataKind.Weather), ("thermostat-logs", DataKind.Thermostat),
                ("prices", DataKind.Prices), ("holidays", DataKind.Holidays), ("homes", DataKind.Homes)];
        foreach (var (path, kind) in kinds)
        {
            api.MapPost($"/{path}",
                ([AsParameters] ImportQuery query, HttpRequest request, Intake intake) =>
                    Take(kind, query.Parse(), request, intake))
                .Needs(Role.Operator).WithMetadata(new SizeLimit(mostBytes)).Accepts<Stream>("*/*").WithTags("Data")
                .WithSummary($"Import a file of {path.Replace('-', ' ')}");
        }
    }

    private static async Task<ImportView> Take(DataKind kind, ImportOptions options, HttpRequest request, Intake intake)
    {
        var folder = Directory.CreateTempSubdirectory("hearthflex-");
        var file = Path.Combine(folder.FullName, "upload");
        try
        {
            await using (var copy = File.Create(file))
            {
                await request.Body.CopyToAsync(copy, request.HttpContext.RequestAborted);
            }

            var result = intake.Import(kind, file, options, request.HttpContext.RequestAborted);
            var warnings = ApiWording.Instance.Say(result.Warnings.Select(Unnamed));
            return new(result.Homes, result.Readings, result.From?.View(), result.Until?.View(), warnings);
        }
        catch (InputException fault)
        {
            throw new InputException(Unnamed(fault.Problem), fault.InnerException);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Problem Unnamed(Problem problem) => problem.Renamed(file, "The body");
    }
}
