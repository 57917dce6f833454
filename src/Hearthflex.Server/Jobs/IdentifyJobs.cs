using System.Text.Json.Serialization;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Jobs;

/// <param name="IsMaintenance">Whether nobody asked for it.</param>
internal sealed record IdentifyRequest(string? Group = null, [property: JsonPropertyName("isUpkeep")] bool IsMaintenance = false);

/// <summary>Identification, whose result is the number of homes by status. The models count from its end, all at once.</summary>
internal sealed class IdentifyJobs(Store store, Notifications notifications) : IJobKind
{
    public const string Kind = "identify";

    private const int MostHomes = 200;

    public string Name => Kind;

    public IReadOnlyList<JobHome> Cut(StoredJob job)
    {
        Identify.Check(store);
        var group = JobJson.Read<IdentifyRequest>(job.Request).Group;
        var stations = store.Weather.Stations();
        var homes = store.Homes.Each(group);
        return Pieces.Of(homes.Select(home => (home.Id, Climates.StationOf(home, stations), (string?)null)), MostHomes);
    }

    public PartWork Prepare(StoredJob job)
    {
        var fitter = new HomeFitter(store);
        return (part, progress, cancellation) =>
        {
            List<Home> homes = [.. part.Homes.Select(home => store.Homes.Find(home.Home)).OfType<Home>()];
            var fits = Identify.Fit(store, fitter, homes, IdentificationMethod.Auto, progress, null, cancellation).ToDictionary(
                fit => fit.Model.Home,
                fit => JobJson.Write(
                    new Fitted(fit.Model.Status, ModelBytes.Encode(fit.Model), fit.ReadingsUntil?.ToUnixTimeSeconds())));
            return new PartResult("", [.. part.Homes.Select(home => fits.GetValueOrDefault(home.Home))]);
        };
    }

    public Merged Merge(StoredJob job)
    {
        var fits = store.Jobs.Found(job.Id).Select(JobJson.Read<Fitted>);

        // This news also wakes maintenance, which learns anew with these models.
        return new Merged(fits.CountBy(fit => fit.Status).ToDictionary(), Keep, () => notifications.Announce(News.DataImported));

        void Keep()
        {
            foreach (var some in fits.Chunk(MostHomes))
            {
                store.Models.Save(some.Select(fit => (
                    ModelBytes.Decode(fit.Model), fit.Until is { } seconds
                        ? Instant.FromUnixTimeSeconds(seconds)
                        : (Instant?)null)));
            }

            if (JobJson.Read<IdentifyRequest>(job.Request).IsMaintenance)
            {
                Maintenance.NoteIdentified(store, job.Created);
            }
        }
    }

    private sealed record Fitted(HomeStatus Status, byte[] Model, long? Until);
}
