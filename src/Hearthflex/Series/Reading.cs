namespace Hearthflex.Series;

/// <summary>One interval as the meter recorded it. Unlike a series, a list of these may change its step.</summary>
/// <param name="Start">Seconds since the Unix epoch.</param>
internal readonly record struct Reading(long Start, float Kw, ushort Seconds, bool Estimated = false)
{
    public long End => Start + Seconds;
}
