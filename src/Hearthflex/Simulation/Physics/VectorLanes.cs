using System.Numerics;

namespace Hearthflex.Simulation.Physics;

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
