using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Buildings;
using Hearthflex.Storage;
using NodaTime.Serialization.SystemTextJson;

namespace Hearthflex.Workflows.Offering;

/// <summary>An offer that was taken: an event of power setpoints, and the baselines that they depart from.</summary>
/// <param name="Baselines">For each building, through the day and its look-ahead.</param>
internal sealed record Activation(
    string Event, double AmplitudeKw, DayRequest Request, IReadOnlyList<Building> Buildings, IReadOnlyList<Heating[]> Baselines)
{
    // A fitted building's walls lose no heat, which is an infinite resistance.
    private static readonly JsonSerializerOptions Json =
        new JsonSerializerOptions { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals }
            .ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);

    public static Activation? Find(Store store, string id) =>
        store.Events.ActivationJson(id) is { } json ? JsonSerializer.Deserialize<Activation>(json, Json) : null;

    public void Save(Store store) => store.Events.AddActivationJson(Event, JsonSerializer.Serialize(this, Json));
}
