using System.Numerics.Tensors;
using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>All that a home consumes, with its solar roof's output added back, and how that follows the weather.</summary>
internal sealed class GrossLoad
{
    private const int LeastMildDays = 8, LeastDaysForDrift = 150;

    public GrossLoad(Observations data, MeterCovers? stated = null)
    {
        Data = data;
        Standby = Standby.Of(data, stated);
        DoubtKw = Standby.OtherKw is null ? SolarRoof.OutputKw(data) : new float[data.Kw.Length];
        HasSolarRoof = TensorPrimitives.Max<float>(DoubtKw) > 0;
        Kw = new float[data.Kw.Length];
        TensorPrimitives.Add(data.Kw, DoubtKw, Kw);
        FloorKw = Math.Max(0, Sample.Quantile(HasSolarRoof ? [.. Kw.Where((_, i) => DoubtKw[i] == 0)] : Kw, 0.02));
        TensorPrimitives.Multiply(DoubtKw, data.HasMeasuredSun ? 0.5f : 0.8f, DoubtKw);
        var hourlyKw = data.Hourly(Kw);
        var dailyKw = data.Daily(hourlyKw);
        var driftKw = new float[dailyKw.Length];
        Signature = EnergySignature.Fit(data.DayFeltC, dailyKw);
        for (var pass = 0; pass < 4 && dailyKw.Length >= LeastDaysForDrift && Standby.OtherKw is null; pass++)
        {
            driftKw = Drift(dailyKw);
            Signature = EnergySignature.Fit(data.DayFeltC, [.. dailyKw.Zip(driftKw, (kw, drift) => kw - drift)]);
        }

        HourlyKw = [.. hourlyKw.Select((kw, hour) => kw - driftKw[hour / 24])];
        var perDay = 24 * data.StepsPerHour;
        float Lowest(int day) => Sample.Quantile(Kw.AsSpan((day * perDay)..Math.Min(Kw.Length, (day + 1) * perDay)), 0.1);
        Envelope = Signature.Refit(data.DayFeltC, [.. dailyKw.Select((kw, day) => float.IsNaN(kw) ? kw : Lowest(day))]);
        HasMildDays = data.DayFeltC.Where((feltC, day) => IsMild(feltC) && !float.IsNaN(dailyKw[day])).Count() >= LeastMildDays;
    }

    public Observations Data { get; }

    public Standby Standby { get; }

    public float[] Kw { get; }

    /// <summary>Hourly means, less the household's slow drift.</summary>
    public float[] HourlyKw { get; }

    /// <summary>How far each reading may be off, because the roof's output is only estimated.</summary>
    public float[] DoubtKw { get; }

    public bool HasSolarRoof { get; }

    /// <summary>What the home draws with everything off.</summary>
    public float FloorKw { get; }

    public EnergySignature Signature { get; }

    /// <summary>The signature of each day's lowest readings, which cars, cookers and cycling appliances do not move.</summary>
    public EnergySignature Envelope { get; }

    /// <summary>Whether there are enough days with neither heating nor cooling to show the household alone.</summary>
    public bool HasMildDays { get; }

    /// <summary>Whether there are enough cold days for any heating to show.</summary>
    public bool HasColdDays => Data.DayFeltC.Count(feltC => feltC < 12) >= 5;

    public bool IsMildAt(int hour) => IsMild(Data.DayFeltC[hour / 24]);

    /// <summary>
    /// The season whose appliance may run in this hour. Without an air conditioner, hot water goes on all summer.
    /// </summary>
    public Season SeasonAt(int hour) =>
        Data.DayFeltC[hour / 24] > Signature.ValleyC && Signature.Cooling.Evidence > 2 ? Season.Cooling : Season.Heating;

    // Over a year, a household that changes its habits for some months could hide a season or fake one.
    private float[] Drift(float[] dailyKw)
    {
        float[] flexibleKw =
            [.. Data.DayFeltC.Select(
                feltC => (float)(Signature.Kw(Season.Heating, feltC) + Signature.Kw(Season.Cooling, feltC)))];
        var baseKw = (float)Signature.BaseKw;
        return HouseholdLoad.Drift(
            [.. dailyKw.Zip(flexibleKw, (kw, flexible) => kw - baseKw - flexible)], flexibleKw, _ => 0, baseKw);
    }

    // Load fades out around a balance temperature rather than ending there, so days close to one do not count.
    private bool IsMild(float feltC) => Signature.Cooling.Evidence > 2
        ? Math.Abs(feltC - Signature.ValleyC) < Math.Max(1.5, (Signature.Cooling.BalanceC - Signature.Heating.BalanceC) / 5)
        : feltC > Signature.Heating.BalanceC + 1;
}
