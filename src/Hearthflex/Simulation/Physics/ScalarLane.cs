namespace Hearthflex.Simulation.Physics;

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
