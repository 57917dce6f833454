namespace Hearthflex.Simulation.Physics;

/// <summary>
/// One number for each of several homes, so that the physics is written once for the vector and the scalar path.
/// Only operations that IEEE 754 rounds exactly are offered, which makes the paths agree to the bit. A comparison
/// gives a mask, which is good for the logical operators and <see cref="If"/> alone; 0 is the mask "no".
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(float value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator <(T left, T right);

    static abstract T operator >(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    static abstract T operator !(T mask);

    static abstract T If(T mask, T then, T otherwise);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T Load(in Column column, int home);

    void Store(ref Column column, int home);
}
