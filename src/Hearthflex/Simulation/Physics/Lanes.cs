using System.Numerics;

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

internal readonly struct VectorLanes(Vector<float> value) : ILanes<VectorLanes>
{
    private readonly Vector<float> _value = value;

    public static int Count => Vector<float>.Count;

    public static implicit operator VectorLanes(float value) => new(new Vector<float>(value));

    public static VectorLanes operator +(VectorLanes left, VectorLanes right) => new(left._value + right._value);

    public static VectorLanes operator -(VectorLanes left, VectorLanes right) => new(left._value - right._value);

    public static VectorLanes operator *(VectorLanes left, VectorLanes right) => new(left._value * right._value);

    public static VectorLanes operator /(VectorLanes left, VectorLanes right) => new(left._value / right._value);

    public static VectorLanes operator <(VectorLanes left, VectorLanes right) =>
        new(Vector.LessThan<float>(left._value, right._value));

    public static VectorLanes operator >(VectorLanes left, VectorLanes right) => right < left;

    public static VectorLanes operator &(VectorLanes left, VectorLanes right) => new(left._value & right._value);

    public static VectorLanes operator |(VectorLanes left, VectorLanes right) => new(left._value | right._value);

    public static VectorLanes operator !(VectorLanes mask) => new(~mask._value);

    public static VectorLanes If(VectorLanes mask, VectorLanes then, VectorLanes otherwise) =>
        new(Vector.ConditionalSelect(mask._value, then._value, otherwise._value));

    public static VectorLanes Min(VectorLanes left, VectorLanes right) => new(Vector.MinNative(left._value, right._value));

    public static VectorLanes Max(VectorLanes left, VectorLanes right) => new(Vector.MaxNative(left._value, right._value));

    public static VectorLanes Load(in Column column, int home) => new(Vector.LoadUnsafe(in column[0], (nuint)home));

    public void Store(ref Column column, int home) => _value.StoreUnsafe(ref column[0], (nuint)home);
}

internal readonly struct ScalarLane(float value) : ILanes<ScalarLane>
{
    private readonly float _value = value;

    public static int Count => 1;

    public static implicit operator ScalarLane(float value) => new(value);

    public static ScalarLane operator +(ScalarLane left, ScalarLane right) => new(left._value + right._value);

    public static ScalarLane operator -(ScalarLane left, ScalarLane right) => new(left._value - right._value);

    public static ScalarLane operator *(ScalarLane left, ScalarLane right) => new(left._value * right._value);

    public static ScalarLane operator /(ScalarLane left, ScalarLane right) => new(left._value / right._value);

    public static ScalarLane operator <(ScalarLane left, ScalarLane right) => new(left._value < right._value ? 1 : 0);

    public static ScalarLane operator >(ScalarLane left, ScalarLane right) => right < left;

    public static ScalarLane operator &(ScalarLane left, ScalarLane right) => left * right;

    public static ScalarLane operator |(ScalarLane left, ScalarLane right) => Max(left, right);

    public static ScalarLane operator !(ScalarLane mask) => new(1 - mask._value);

    public static ScalarLane If(ScalarLane mask, ScalarLane then, ScalarLane otherwise) => mask._value > 0 ? then : otherwise;

    public static ScalarLane Min(ScalarLane left, ScalarLane right) => new(float.MinNative(left._value, right._value));

    public static ScalarLane Max(ScalarLane left, ScalarLane right) => new(float.MaxNative(left._value, right._value));

    public static ScalarLane Load(in Column column, int home) => new(column[home]);

    public void Store(ref Column column, int home) => column[home] = _value;
}
