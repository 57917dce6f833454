using System.Security.Cryptography;
using System.Text.Json;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Events;

/// <summary>Stores a plan that somebody has seen as a dry run.</summary>
internal static class PreviewedPlan
{
    /// <summary>Equal for plans that answer the same request with the same commands, control group and promises.</summary>
    public static string Fingerprint(EventDetails details)
    {
        var (flexEvent, plan) = details;
        var content =
            new { flexEvent.Commands, flexEvent.ControlHomes, plan?.Request, plan?.PromisedKw, plan?.PromisedReboundKw };
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(content, PlanRecord.Options)));
    }

    /// <param name="id">The dry run's. No two events share an id, so asking twice stores one.</param>
    /// <returns>Whether the event that now has this id is the one that was seen.</returns>
    public static bool Save(Store store, PlanEvent plan, string id, string fingerprint)
    {
        try
        {
            (plan with { Id = id, DryRun = false }).Run(store);
        }
        catch (InputException)
        {
            // An earlier request may have stored it.
            if (store.Events.Find(id) is null)
            {
                throw;
            }
        }

        return Fingerprint(StoredEvents.Show(store, id)) == fingerprint;
    }
}
