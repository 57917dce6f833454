using Hearthflex.Forecasting;
using Hearthflex.Identification.Locks;

namespace Hearthflex.Tests.Forecasting;

public sealed class RecoveryTests
{
    [Theory]
    [InlineData(2, 15, 1, 2, 1.5)]
    [InlineData(0.33, 0.5, 2, 1, 0.3)]
    [InlineData(0.2, 15, 2, 4, 0.2)]
    [InlineData(30, 6, 0.5, 0.25, 5)]
    public void Run_EndsWhenTheSteppedNetworkIsBack(double heldHours, double massHours, double loadKw, double pauseHours,
        double spareKw)
    {
        const double Step = 1e-4;
        double held = 0, mass = 0, hours = -pauseHours;
        for (; hours < 0 || held < 0; hours += Step)
        {
            var flowKw = held - mass;
            held += Step * ((hours < 0 ? -loadKw : spareKw) - flowKw) / heldHours;
            mass += Step * flowKw / massHours;
        }

        Assert.Equal(hours, new Recovery(default, heldHours, massHours, 30).RunHours(loadKw, pauseHours, spareKw),
            0.01 * hours + 2 * Step);
    }

    [Fact]
    public void HeatingCurve_WinsBackLessAndLaterThanAThermostat()
    {
        Rebound thermostat = Rebound.Of(Recovery.Thermostat(0.4), 1, 2, 2),
            curve = Rebound.Of(Recovery.HeatingCurve(2, 30), 1, 2, 2);
        Assert.Equal(2, thermostat.KwhWithin(180), 1e-9);
        Assert.InRange(curve.KwhWithin(120), 0.8, 1.4);

        // Of what the rooms lack, they draw two parts from the emitters for each that they save in losses.
        var runKwh = 2 * Recovery.HeatingCurve(2, 30).RunHours(1, 2, 2);
        Assert.Equal(runKwh + (2 - runKwh) * 2 / 3, curve.KwhWithin(1e5), 1e-6);
    }

    [Fact]
    public void Portfolio_GivesTheEmittersThatMadeItsRebounds()
    {
        var kwh = (float)Rebound.Of(Recovery.HeatingCurve(0.8, 30), 1, 2, 2).KwhWithin(60);
        Assert.Equal(0.8, Recovery.PooledEmitterHours(Enumerable.Repeat(new LockResponse(20, 2, 1, 1, 3, kwh), 500)), 0.03);
        Assert.Equal(Recovery.UsualEmitterHours, Recovery.PooledEmitterHours([default]));
    }
}
