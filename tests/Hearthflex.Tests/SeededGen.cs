using CsCheck;

namespace Hearthflex.Tests;

/// <summary>
/// CsCheck's own seed fixes only the first case. This fixes them all, so a property test passes or fails for good.
/// </summary>
internal static class SeededGen
{
    public static Gen<T> Seeded<T>(this Gen<T> gen) => new Repeatable<T>(gen);

    private sealed class Repeatable<T>(Gen<T> gen) : Gen<T>
    {
        private readonly PCG _source = new(1, 20250106);

        public override T Generate(PCG pcg, Size? min, out Size size)
        {
            lock (_source)
            {
                return gen.Generate(_source, min, out size);
            }
        }
    }
}
