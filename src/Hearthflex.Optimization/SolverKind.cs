namespace Hearthflex.Optimization;

internal enum SolverKind
{
    Fast,
    Reference,
}
