namespace Hearthflex.Series;

/// <summary>One home's net consumption: positive when it draws, negative when it exports.</summary>
/// <param name="Kw">Mean power over each interval.</param>
/// <param name="Estimated">Per interval, whether the value was estimated rather than read; empty if none was.</param>
internal sealed record MeterSeries(string Home, TimeSeries Kw, ReadOnlyMemory<bool> Estimated = default);
