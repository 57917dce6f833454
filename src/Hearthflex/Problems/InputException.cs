namespace Hearthflex;

/// <summary>Input that cannot be used. The message names the thing, the cause and the remedy.</summary>
public class InputException : Exception, IHasProblem
{
    internal InputException(Problem problem, Exception? cause = null)
        : base(problem.ToString(), cause) => Problem = problem;

    internal InputException(ProblemCode code, Problem problem, Exception? cause = null)
        : this(problem.As(code), cause)
    {
    }

    internal Problem Problem { get; }

    Problem IHasProblem.Problem => Problem;
}
