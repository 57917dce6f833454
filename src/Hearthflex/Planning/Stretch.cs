namespace Hearthflex.Planning;

/// <summary>A period in minutes from some instant.</summary>
internal readonly record struct Stretch(double From, double Until)
{
    public double Minutes => Until - From;
}
