namespace Hearthflex;

/// <summary>A valid request that the portfolio cannot meet. The message says why, and what it can do instead.</summary>
public sealed class CannotMeetException : Exception, IHasProblem
{
    internal CannotMeetException(Problem problem)
        : base(problem.ToString()) => Problem = problem.As(ProblemCode.CannotMeet);

    /// <summary>The limit that binds, as one word for scripts.</summary>
    public string? Limit { get; internal init; }

    /// <summary>The largest target, in kW, that can be met with the rest of the request unchanged.</summary>
    public double? LargestTargetKw { get; internal init; }

    /// <summary>The lowest rebound limit, in kW, that can be kept with the rest of the request unchanged.</summary>
    public double? LowestReboundKw { get; internal init; }

    internal Problem Problem { get; }

    Problem IHasProblem.Problem => Problem;
}
