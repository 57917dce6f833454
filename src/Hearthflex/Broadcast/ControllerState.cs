namespace Hearthflex.Broadcast;

internal enum ControllerKind
{
    Auto,
    Paper,
}

/// <summary>One past step. The total is null until it arrives.</summary>
internal sealed record LoggedStep(double Signal, double OffsetK, double OutdoorC, double SunKwM2, double? TotalKw = null);

/// <summary>All that a controller remembers, as plain data that can be saved and read back.</summary>
internal sealed record ControllerState(ControllerKind Kind, HomeRule Rule)
{
    public long Steps { get; set; }

    /// <summary>The homes' own history of the signal, kept in step with theirs.</summary>
    public List<double> Heard { get; init; } = [];

    public List<LoggedStep> Log { get; init; } = [];

    public int RejectedFits { get; set; }

    public PaperEstimator? Estimator { get; set; }

    /// <summary>The estimator's last two predictions, the latest first.</summary>
    public double[] PredictedKw { get; set; } = [0, 0];

    public double Integral { get; set; }

    public FleetModel? Model { get; set; }

    public HeaterState? Ensemble { get; set; }
}
