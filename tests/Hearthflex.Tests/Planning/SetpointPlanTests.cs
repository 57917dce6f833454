using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Tests.Thermal;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Planning;

public sealed class SetpointPlanTests
{
    [Fact]
    public void CoolingHome_IsMovedWarmerByItsDrift()
    {
        var plan = Planner(36).Plan();

        Assert.Equal((CommandAction.Setpoint, (double?)1.5), (plan.Commands[0].Action, plan.Commands[0].ChangeK));
        Assert.Equal(0.88 * 1.2, plan.Forecast.ReductionKw.Mean, 0.02);
        Assert.Equal(1, plan.Forecast.Homes.Thermal);
    }

    [Theory]
    [InlineData("shelly", CommandAction.Block)]
    [InlineData("hearthflex", CommandAction.Setpoint)]
    public void Command_IsChosenByTheDevice(string protocol, CommandAction action) =>
        Assert.Equal(action, Planner(36, protocol).Plan().Commands[0].Action);

    [Fact]
    public void HomeOutOfItsModelsSeason_GetsNoCommand() => Assert.Null(Planner(0).TryPlan());

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(true, false)]
    public void ModulatingHome_TakesItsLoadFromItsMeterIfItHasOne(bool modulates, bool hasMeter)
    {
        var (home, room) = (Paper(new Home("t"), Steady(0)), PlainRooms.Model(Season.Heating));
        room = room with { Heating = room.Heating! with { Rated = room.Heating.Rated with { Modulates = modulates } } };
        var model = (hasMeter ? home.Model : home.Model with { Paper = null }).With(room);
        var horizon = new FlexibleHome(home with { Model = model }, [new(0, 0, 0, 0, 0, 0, 0)], 0, null);

        Assert.Equal(modulates && hasMeter ? Published.At(0).ExpectedKw : 0.1 * 20, horizon.LoadKw(0), 0.01);
        Assert.NotNull(horizon.Fitted);
    }

    private static Planner Planner(double outdoorC, string? protocol = null)
    {
        var model = new HomeModel("t", IdentificationMethod.Auto, HomeStatus.InsufficientData, "", "UTC")
            .With(PlainRooms.Model(Season.Cooling));
        var home = new Home("t") { MaxDropK = 1.5, DeviceProtocol = protocol };
        return new Planner([new(home, model, Steady(outdoorC))], new PlanRequest(new ForecastRequest(Lasting(60))), []);
    }
}
