using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Assessing;

internal sealed record AssessRequest(IReadOnlyList<string> MeterFiles, IReadOnlyList<string> WeatherFiles)
{
    public IReadOnlyList<string> HomesFiles { get; init; } = [];

    public IReadOnlyList<string> EventsFiles { get; init; } = [];

    public ImportOptions Import { get; init; } = new();

    public IdentificationMethod Method { get; init; }

    /// <summary>For the homes whose homes file does not say; null leaves it to be recognised.</summary>
    public MeterCovers? MeterCovers { get; init; }

    /// <summary>
    /// Null takes an hour or, if most of the load cannot pause that long, the longest quarter-hours that it can.
    /// </summary>
    public Duration? Duration { get; init; }

    /// <summary>Replaces every home's own level.</summary>
    public Flexibility? Flexibility { get; init; }

    /// <summary>Null takes a cold or hot one from the data.</summary>
    public double? TemperatureC { get; init; }

    /// <summary>The local hour at which the event starts; null takes the one with the largest reduction.</summary>
    public int? Hour { get; init; }
}

/// <param name="Potential">Null if no home was identified.</param>
/// <param name="OtherWarnings">Those of the weather, homes and events files, and of standing locks.</param>
internal sealed record Assessment(
    AssessRequest Request, ImportResult Meter, HomeSurvey Survey, Potential? Potential, IReadOnlyList<Problem> OtherWarnings);

/// <summary>From files to what their homes can shed, through a store that is thrown away.</summary>
internal static class Assess
{
    // Where the progress bar stands after each stage.
    private const double Imported = 0.3;
    private const double Identified = 0.85;

    public static Assessment Run(AssessRequest request, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        Check(request);
        Action<double> Stage(double from, double until) => share => progress?.Invoke(double.Lerp(from, until, share));

        using var store = Store.Temporary();
        var group = request.Import.Group;
        var warnings = new List<Problem>();
        var shared =
            new ImportOptions { Zone = request.Import.Zone, Dates = request.Import.Dates, Decimal = request.Import.Decimal };
        void Add(DataKind kind, IReadOnlyList<string> files) => warnings.AddRange(
            files.Count == 0 ? [] : Import.Run(store, kind, files, shared, null, cancellation).Warnings);

        // The small files go first, so that a fault in one shows at once.
        Add(DataKind.Weather, request.WeatherFiles);
        Add(DataKind.Homes, request.HomesFiles);
        var meter = Import.Run(store, DataKind.Meter, request.MeterFiles, request.Import, Stage(0, Imported), cancellation);
        Add(DataKind.Events, request.EventsFiles);
        if (request.MeterCovers is { } covers)
        {
            store.Homes.Save(store.Homes.All().Select(home => home with { MeterCovers = home.MeterCovers ?? covers }));
        }

        var models = Identify.Run(store, request.Method, group, Stage(Imported, Identified), cancellation: cancellation);
        var potential = models.Any(model => model.Status == HomeStatus.Identified)
            ? Potential.Of(store, request, Stage(Identified, 1), cancellation)
            : null;
        if (potential is not null)
        {
            warnings.AddRange(Forecasts.LockWarnings(new Portfolio(store, request.Method, group), potential.Headline.Window));
        }

        return new Assessment(request, meter, HomeSurvey.Of(store, models), potential, warnings);
    }

    private static void Check(AssessRequest request)
    {
        var fault = request switch
        {
            { Hour: < 0 or > 23 } => (Problem)$"{Input.Hour} {request.Hour} is out of range. Give 0 to 23.",
            { TemperatureC: not (null or (>= -60 and <= 60)) } =>
                $"{Input.Temperature} {request.TemperatureC} is out of range. Give −60 to 60 °C.",
            { Duration.TotalMinutes: < 5 or > 24 * 60 } => $"{Input.Duration} is out of range. Give 5m to 24h.",
            { Import.Group: not null, HomesFiles: [] } =>
                $"{Input.Group} needs to know the homes' groups. Give them with {Input.HomesFile}.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}
