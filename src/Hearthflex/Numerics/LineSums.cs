namespace Hearthflex.Numerics;

/// <summary>The weighted sums that give a straight line by least squares, taken a point at a time.</summary>
internal struct LineSums
{
    private double _x, _y, _xx, _xy, _yy;

    public double Weight { get; private set; }

    /// <summary>The sum of squares of x about its mean; <see cref="Xy"/> and <see cref="Yy"/> likewise.</summary>
    public readonly double Xx => _xx - _x * _x / Weight;

    public readonly double Xy => _xy - _x * _y / Weight;

    public readonly double Yy => _yy - _y * _y / Weight;

    public readonly double Intercept(double slope) => (_y - slope * _x) / Weight;

    public void Add(double x, double y, double weight = 1)
    {
        Weight += weight;
        _x += weight * x;
        _y += weight * y;
        _xx += weight * x * x;
        _xy += weight * x * y;
        _yy += weight * y * y;
    }
}
