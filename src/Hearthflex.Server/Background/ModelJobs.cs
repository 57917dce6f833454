using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Thermal;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Background;

/// <summary>Queues the fitting of models. Each job's result is the number of homes by status.</summary>
internal sealed class ModelJobs(Store store, Jobs jobs, LoadedPortfolio loaded, UpkeepLoop upkeep)
{
    public const string IdentifyKind = "identify", ThermalKind = "thermal-fit";

    public Accepted<JobView> Identification(string? group = null) => jobs.Queue(IdentifyKind, (progress, cancellation) =>
    {
        var models = upkeep.BetweenRounds(
            () => Identify.Run(store, IdentificationMethod.Auto, group, progress, cancellation: cancellation), cancellation);
        loaded.Forget();
        return models.CountBy(model => model.Status).ToDictionary();
    });

    public Accepted<JobView> ThermalFit() => jobs.Queue(ThermalKind, (progress, cancellation) =>
    {
        var fits = FitThermal.Run(store, IdentificationMethod.Auto, progress: progress, cancellation: cancellation);
        loaded.Forget();
        return fits.CountBy(fit => fit.Status).ToDictionary();
    });
}
