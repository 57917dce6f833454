using Hearthflex.Broadcast;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Storage;

namespace Hearthflex.Workflows;

/// <summary>A trial of steering by broadcast, placed in time.</summary>
internal sealed record Steer(SteeringTrial Trial, Instant ReferenceStart, SteeringResult Result)
{
    /// <summary>A reference counts as held while a quarter-hour's mean is within this share of its largest step.</summary>
    private const double Held = 0.2;

    private static readonly Duration Step = Duration.FromSeconds(HomeRule.StepSeconds);

    /// <summary>
    /// When the controller said beforehand that the reference could not be held; null if it expected to hold it.
    /// </summary>
    public (Instant Time, double WantedKw, double ExpectedKw)? Shortfall =>
        Result.PreviewKw?.Zip(Trial.ReferenceKw).Chunk(3)
            .Select((steps, quarter) => (Time: ReferenceStart + Step * 3 * quarter, Wanted: steps.Average(step => step.Second),
                Expected: steps.Average(step => step.First)))
            .Where(quarter => Math.Abs(quarter.Expected - quarter.Wanted) > Held * Trial.ReferenceKw.Max(Math.Abs))
            .Cast<(Instant, double, double)?>().FirstOrDefault();

    /// <param name="reference">Null for the published experiment.</param>
    /// <param name="building">A home of the store whose thermostat log disturbs the simulated ones, from its start.</param>
    public static Steer Run(SteeringTrial settings, TimeSeries? reference, Store? store = null, string? building = null)
    {
        var givenKw = reference?.Values.ToArray().Select(kw => (double)kw).ToList();
        var trial = settings with { ReferenceKw = givenKw ?? [.. SteeringTrial.PaperReference(settings.Homes)] };
        if (building is not null)
        {
            var log = store?.Thermostats.Read(building)
                ?? throw new InputException(
                    $"The store has no thermostat log of '{building}'. Add one with {Remedy.ImportThermostat}.");
            var observer = new BuildingObserver(new RecordedBuilding(log, log.IndoorC.Start));
            trial = trial with { DisturbanceK = (_, offsetK) => observer.DisturbanceK(offsetK) };
        }

        return new Steer(trial, reference?.Start ?? Instant.FromUtc(2025, 1, 15, 9, 0), trial.Run());
    }

    /// <summary>By step from the start of training.</summary>
    public Instant TimeAt(int step) => ReferenceStart + Step * (step - SteeringTrial.LeadSteps);
}
