namespace Hearthflex.Planning;

/// <summary>A period in minutes from some instant.</summary>
internal readonly record struct MinuteSpan(double From, double Until)
{
    public double Minutes => Until - From;
}
