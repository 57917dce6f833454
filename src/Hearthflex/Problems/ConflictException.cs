namespace Hearthflex;

/// <summary>A request that is well formed, but too late for what it names.</summary>
internal sealed class ConflictException(Problem problem) : InputException(ProblemCode.Conflict, problem);
