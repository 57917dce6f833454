namespace Hearthflex;

/// <summary>Input that names a home or an event that is not there.</summary>
internal sealed class NotFoundException(Problem problem) : InputException(ProblemCode.NotFound, problem);
