using System.Globalization;
using Hearthflex.Buildings;
using Hearthflex.Formats;
using Hearthflex.Formats.Tables;
using Hearthflex.Planning;
using Hearthflex.Server.Access;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Views;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Hearthflex.Workflows.Simulating;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>Asks for a day's offers, and shows the latest that anyone asked for.</summary>
public partial class OffersScreen
{
    private const int Examples = 20;

    private static readonly string[] Header =
    [
        "start", "baseline_kw", "increase_kw", "decrease_kw", "increase_tariff_cost_eur", "decrease_tariff_cost_eur",
        "increase_profit_eur", "decrease_profit_eur",
    ];

    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/offers", Show).Needs(Role.Viewer);
        pages.MapPost("/offers", Ask).Needs(Role.Operator);
        pages.MapGet("/offers/{id}.csv", Download).Needs(Role.Viewer);
    }

    private static IResult Show(Visit visit, Store store, JobQueue jobs) => Page(visit, store, jobs, null);

    private static IResult Page(Visit visit, Store store, JobQueue jobs, Problem? refusal)
    {
        var latest = jobs.Latest(OfferJobs.Kind);
        var done = jobs.Latest(OfferJobs.Kind, JobState.Done);
        var source = store.Contents().HasThermalModels ? BuildingSource.ThermalModels
            : Scenario.Of(store) is null ? BuildingSource.Given : BuildingSource.Examples;
        var last = done?.ResultAs<OffersResult>(OfferJobs.Kind)?.Request;
        var usual = new OffersBody(visit.Now.InZone(visit.Zone).Date.PlusDays(1).ToDateOnly());
        var form = last is null ? usual
            : new OffersBody(
                usual.Date, last.Modulation, last.Delay, last.Payback, last.Epsilon, last.Tariff, last.TemperatureC, last.Group);
        return visit.Page(
            "Offers", Body(visit, latest, done, form, last?.Source ?? source, refusal),
            refreshSeconds: refusal is null && JobParts.IsBusy(latest) ? 1 : 0, status: refusal is null ? 200 : 400);
    }

    private static async Task<IResult> Ask(Visit visit, HttpRequest request, Store store, JobQueue jobs, OfferJobs offers)
    {
        try
        {
            var body = Read(visit);
            var file = request.Form.Files["buildings"];
            var source = file is { Length: > 0 } ? BuildingSource.Given
                : Wire.Choice<BuildingSource>(visit.Fields.Text("source"), "Buildings") ?? BuildingSource.ThermalModels;
            var buildings = source switch
            {
                BuildingSource.Given => await Buildings(file, request.HttpContext.RequestAborted),
                BuildingSource.Examples => [.. Enumerable.Range(0, Examples).Select(index => BuildingStock.Make(1, index))],
                _ => null,
            };
            if (visit.Fields.Text("activate") is not null)
            {
                return source == BuildingSource.Examples
                    ? throw new InputException("The examples are not the portfolio's homes. Choose thermal models, or a file.")
                    : Activate(visit, store, body with { Buildings = buildings }, request.HttpContext.RequestAborted);
            }

            offers.Queue(body with { Buildings = buildings }, source);
            return Results.Redirect("/offers");
        }
        catch (Exception fault) when (fault is InputException or CannotMeetException)
        {
            return Page(visit, store, jobs, Problem.Of(fault));
        }
    }

    private static IResult Activate(Visit visit, Store store, OffersBody offers, CancellationToken cancellation)
    {
        if (!TimeOnly.TryParse(visit.Fields.Text("at"), CultureInfo.InvariantCulture, out var time))
        {
            throw new InputException("The offer's start is not a time of day. Give one such as 17:00.");
        }

        var start = LocalDateTime.FromDateTime(offers.Date.ToDateTime(time)).InZoneLeniently(visit.Zone).ToInstant();
        var direction = Wire.Choice<Direction>(visit.Fields.Text("direction"), "Direction") ?? Direction.Decrease;
        var body = new ActivationBody(offers, $"{start}", direction, visit.Fields.Number("kw", "Amount"));
        return Results.Redirect(Links.Event(body.Run(store, cancellation).Event.Id));
    }

    private static async Task<IReadOnlyList<Building>> Buildings(IFormFile? file, CancellationToken cancellation)
    {
        using var upload = await Upload.Receive(file, cancellation);
        return upload.Read(BuildingsFile.Read);
    }

    private static OffersBody Read(Visit visit)
    {
        int? Quarters(string name, string label) => visit.Fields.Number(name, label) switch
        {
            null => null,
            >= 0 and <= 720 and var minutes when minutes % 15 == 0 => (int)minutes / 15,
            _ => throw new InputException($"{label} is not whole quarter-hours. Give a multiple of 15 minutes, up to 720."),
        };

        if (!DateOnly.TryParseExact(
            visit.Fields.Text("date"), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            throw new InputException("The day is not a date. Give one such as 2025-02-17.");
        }

        var usual = new OffersBody(day);
        return new OffersBody(
            day, Quarters("modulation", "Modulation") ?? usual.Modulation, Quarters("delay", "Delay") ?? usual.Delay,
            Quarters("payback", "Payback") ?? usual.Payback, visit.Fields.Number("epsilon", "Weight of payback") ?? usual.Epsilon,
            Wire.Choice<TariffKind>(visit.Fields.Text("tariff"), "Tariff") ?? usual.Tariff,
            visit.Fields.Number("temperature", "Steady temperature"), visit.Fields.Text("group"));
    }

    private static IResult Download(string id, JobQueue jobs)
    {
        var result = jobs.Find(id).ResultAs<OffersResult>(OfferJobs.Kind)
            ?? throw new NotFoundException("This job has no offers.");
        var folder = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            var file = Path.Combine(folder.FullName, $"offers-{result.Request.Date:yyyy-MM-dd}.csv");
            TableWriter.Write(file, Header, result.Periods.Select(period => new object?[]
            {
                Instant.FromDateTimeOffset(period.Start), period.BaselineKw.View(), period.IncreaseKw.View(),
                period.DecreaseKw.View(),
                period.Increase.TariffCostEur.View(), period.Decrease.TariffCostEur.View(), period.Increase.ProfitEur?.View(),
                period.Decrease.ProfitEur?.View(),
            }));
            return Results.File(File.ReadAllBytes(file), "text/csv", Path.GetFileName(file));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
