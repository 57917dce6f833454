namespace Hearthflex.Simulation;

internal static class Bounds
{
    public static void Within(string name, double value, double low, double high)
    {
        if (!(value >= low && value <= high))
        {
            throw new InputException($"The simulator's {name} of {value} is out of range. Give a value from {low} to {high}.");
        }
    }
}
