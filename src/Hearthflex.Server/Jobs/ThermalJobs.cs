using Hearthflex.Identification;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Operating;
using Hearthflex.Workflows.Thermal;

namespace Hearthflex.Server.Jobs;

internal sealed record ThermalRequest(string? Group = null, bool IsMaintenance = false);

/// <summary>Thermal fits, whose result is the number of homes by status. The models count from its end, all at once.</summary>
internal sealed class ThermalJobs(Store store, Notifications notifications, IClock clock) : IJobKind
{
    public const string Kind = "thermal-fit";

    private const int MostHomes = 20;

    public string Name => Kind;

    public IReadOnlyList<JobHome> Cut(StoredJob job)
    {
        var group = JobJson.Read<ThermalRequest>(job.Request).Group;
        var stations = store.Weather.Stations();
        var logs = store.Thermostats.Spans();
        var homes = store.Homes.Each(group).Where(home => logs.ContainsKey(home.Id));
        var cut = Pieces.Of(homes.Select(home => (home.Id, Climates.StationOf(home, stations), (string?)null)), MostHomes);
        return cut.Count > 0 ? cut : throw ThermostatHomes.NoLogs();
    }

    public PartWork Prepare(StoredJob job)
    {
        var shared = new ThermostatHomes(store);
        return (part, progress, cancellation) =>
        {
            var homes = shared.With(part.Homes.Select(home => home.Home));
            var fits = FitThermal.Fit(
                homes, IdentificationMethod.Auto, ThermostatHomes.Window(null, null), progress, cancellation)
                .ToDictionary(
                    fit => fit.Home, fit => JobJson.Write(new Fitted(fit, homes.Spans[fit.Home].End.ToUnixTimeSeconds())));
            return new PartResult("", [.. part.Homes.Select(home => fits.GetValueOrDefault(home.Home))]);
        };
    }

    public Merged Merge(StoredJob job)
    {
        var fits = store.Jobs.Found(job.Id).Select(JobJson.Read<Fitted>);
        return new Merged(
            fits.CountBy(each => each.Fit.Status).ToDictionary(), Keep, () => notifications.Announce(News.PortfolioChanged));

        void Keep()
        {
            foreach (var some in fits.Chunk(MostHomes))
            {
                store.ThermalModels.Save(
                    IdentificationMethod.Auto,
                    some.Select(each => (each.Fit, (Instant?)Instant.FromUnixTimeSeconds(each.Until))));
            }

            if (JobJson.Read<ThermalRequest>(job.Request).IsMaintenance)
            {
                Maintenance.NoteThermalFit(store, clock.GetCurrentInstant());
            }
        }
    }

    private sealed record Fitted(ThermalFit Fit, long Until);
}
