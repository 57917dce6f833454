using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>The share of the event's load that is released at one time.</summary>
internal readonly record struct ReleaseShare(Instant Time, double Share);

/// <summary>A command for each chosen home, and what they are expected to deliver together.</summary>
public sealed record Plan
{
    internal Plan(
        IReadOnlyList<Command> commands,
        IReadOnlyList<string> controlHomes,
        Forecast forecast,
        double promisedKw,
        double promisedReboundKw,
        IReadOnlyList<ReleaseShare> releases,
        int spareHomes)
    {
        Commands = commands;
        ControlHomes = controlHomes;
        Forecast = forecast;
        PromisedKw = promisedKw;
        PromisedReboundKw = promisedReboundKw;
        Releases = releases;
        SpareHomes = spareHomes;
    }

    /// <summary>In order of time. A home that is rotated has several.</summary>
    public IReadOnlyList<Command> Commands { get; }

    /// <summary>The ids of the homes held back for comparison.</summary>
    public IReadOnlyList<string> ControlHomes { get; }

    /// <summary>The expected effect of the commands.</summary>
    public Forecast Forecast { get; }

    /// <summary>The reduction, in kW, that is met with the request's confidence.</summary>
    public double PromisedKw { get; }

    /// <summary>The rebound peak, in kW, that is not exceeded with that confidence.</summary>
    public double PromisedReboundKw { get; }

    internal IReadOnlyList<ReleaseShare> Releases { get; }

    /// <summary>How many homes are paused after the event to hold the rebound down.</summary>
    internal int SpareHomes { get; }

    /// <summary>The plan as an event of this name, to simulate, to verify, or to count against later plans.</summary>
    public FlexEvent ToEvent(string id)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(id);
        return new FlexEvent(id, Forecast.Window, Commands, ControlHomes, EventStatus.Planned);
    }
}
