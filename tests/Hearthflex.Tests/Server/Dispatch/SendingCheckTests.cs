using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Tests.Server.Dispatch;

public sealed class SendingCheckTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 31, 12, 0), End = Start + Duration.FromMinutes(15);

    [Theory]
    [InlineData(1.2, 4, null, true)]
    [InlineData(1.2, 2, null, false)]
    [InlineData(1.2, 4, 1.0, false)]
    [InlineData(1.0, 2, 1.0, true)]
    [InlineData(null, 4, null, true)]
    [InlineData(null, 2, null, false)]
    public void PowerCommand_IsSentOnlyWithinTheHomesDrift(double? driftK, double factor, double? maxDropK, bool isSent)
    {
        var home = new Home("a") { Flexibility = new Flexibility(factor), MaxDropK = maxDropK };
        Assert.All([0, 1.5], kw =>
            Assert.Equal(
                isSent, IsSent(new Command("a", CommandAction.Power, Start, End) { PowerKw = kw, DriftK = driftK }, home)));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(4, true)]
    public void SetpointMove_IsSentOnlyWithinTheHouseholdsFlexibility(double factor, bool isSent) => Assert.Equal(
        isSent, IsSent(new Command("a", CommandAction.Setpoint, Start, End, -2), new Home("a") { Flexibility = new(factor) }));

    private static bool IsSent(Command command, Home home) =>
        SendingCheck.Allow(new Order("e", 0, command), home, [], Start, DateTimeZone.Utc).Refusal is null;
}
