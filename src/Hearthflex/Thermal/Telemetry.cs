using System.Runtime.CompilerServices;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Thermal;

/// <summary>A log and its weather, in steps of five minutes. NaN is missing.</summary>
internal sealed class Telemetry
{
    public const int StepMinutes = 5, StepsPerHour = 60 / StepMinutes, StepsPerDay = 24 * StepsPerHour;
    public const double StepHours = StepMinutes / 60.0;

    public static readonly Duration StepLength = Duration.FromMinutes(StepMinutes);

    // Sampling a climate costs more than a fit, and its homes share it.
    private static readonly ConditionalWeakTable<Climate, Outside[]> Sampled = [];

    public Telemetry(Home home, ThermostatLog log, Climate climate)
    {
        var start = log.IndoorC.Start.FloorTo(StepLength);
        Count = (int)Math.Ceiling((log.IndoorC.End - start) / StepLength);
        float[] OnGrid(TimeSeries? series) => series?.Resample(start, StepLength, Count).Values.ToArray() ?? Missing();
        IndoorC = OnGrid(log.IndoorC);
        SetpointC = OnGrid(log.SetpointC);
        Kw = OnGrid(log.HvacKw);
        RunShare = OnGrid(log.RunShare);
        OutdoorC = OnGrid(log.OutdoorC);
        SunKwM2 = Missing();
        Hour = new byte[Count];
        IsWeekend = new bool[Count];
        Seasons = new Season?[Count];

        var weather = Sampled.GetValue(climate, SampleSteps);
        var offset = (int)((start - climate.Start) / StepLength);
        double first = (start - log.IndoorC.Start) / log.IndoorC.Step, stride = StepLength / log.IndoorC.Step;
        var modes = log.Modes.Span;
        IsCoarse = log.IndoorC.Step > StepLength;
        var ratedKw = (float)(home.RatedKw ?? double.NaN);
        Season? season = null;
        for (var i = 0; i < Count; i++)
        {
            if (IsCoarse)
            {
                IndoorC[i] = (float)log.IndoorC.Interpolate(start + StepLength * i);
            }

            var mode = modes[Math.Clamp((int)(first + (i + 0.5) * stride), 0, modes.Length - 1)];
            Seasons[i] = season =
                mode switch { ThermostatMode.Heat => Season.Heating, ThermostatMode.Cool => Season.Cooling, _ => season };
            SetpointC[i] = mode == ThermostatMode.Off ? float.NaN : SetpointC[i];
            Kw[i] = float.IsNaN(Kw[i]) ? RunShare[i] * ratedKw : Kw[i];
            if ((uint)(i + offset) < weather.Length)
            {
                (var outdoorC, SunKwM2[i], Hour[i], IsWeekend[i]) = weather[i + offset];
                OutdoorC[i] = float.IsNaN(outdoorC) ? OutdoorC[i] : outdoorC;
            }
        }

        // The smallest usual move is the resolution. Means of several readings, or lines between them, show less of it.
        float[] moves =
            [.. IndoorC.Skip(1).Zip(IndoorC, (next, now) => Math.Abs(next - now)).Where(move => move > 0.005f).Take(2000)];
        RoundingVariance = moves.Length == 0 ? 0 : Math.Pow(Sample.Quantile(moves, 0.05), 2) / 12;
    }

    public int Count { get; }

    /// <summary>The log has longer steps, so the temperatures between its readings are interpolated.</summary>
    public bool IsCoarse { get; }

    /// <summary>What rounding adds to the variance of a reading, in K².</summary>
    public double RoundingVariance { get; }

    public float[] IndoorC { get; }

    public float[] SetpointC { get; }

    public float[] Kw { get; }

    public float[] RunShare { get; }

    /// <summary>The station's, which forecasts will use too; the log's own only fills gaps.</summary>
    public float[] OutdoorC { get; }

    public float[] SunKwM2 { get; }

    public byte[] Hour { get; }

    public bool[] IsWeekend { get; }

    /// <summary>The last mode that was heating or cooling.</summary>
    public Season?[] Seasons { get; }

    /// <summary>The share of the way that a lag with this time constant moves in a step.</summary>
    public static double Rate(double hours) => 1 - Math.Exp(-StepHours / hours);

    /// <summary>The fabric's warmth outlasts a gap in the log of an hour, but not a long one.</summary>
    public static bool StartsAfresh(List<(int From, int Until)> spans, int span) =>
        span == 0 || spans[span].From - spans[span - 1].Until > StepsPerHour;

    public bool IsComplete(int step) => float.IsFinite(IndoorC[step] + Kw[step] + OutdoorC[step] + SunKwM2[step]);

    /// <summary>The unbroken spans of complete steps in a season that last three hours or more.</summary>
    public List<(int From, int Until)> Spans(Season season)
    {
        List<(int, int)> spans = [];
        for (int from = 0, i = 0; i <= Count; i++)
        {
            if (i == Count || Seasons[i] != season || !IsComplete(i))
            {
                if (i - from >= 3 * StepsPerHour)
                {
                    spans.Add((from, i));
                }

                from = i + 1;
            }
        }

        return spans;
    }

    private static Outside[] SampleSteps(Climate climate) =>
        [.. Enumerable.Range(0, climate.Hours.Length * StepsPerHour).Select(step =>
    {
        var time = climate.Start + StepLength * (step + 0.5);
        var conditions = climate.At(time);
        var local = time.InZone(climate.Zone);
        return new Outside(
            conditions.TemperatureC, conditions.SunKwM2, (byte)local.Hour, local.DayOfWeek >= IsoDayOfWeek.Saturday);
    })];

    private float[] Missing()
    {
        var values = new float[Count];
        Array.Fill(values, float.NaN);
        return values;
    }

    private readonly record struct Outside(float TemperatureC, float SunKwM2, byte Hour, bool IsWeekend);
}
