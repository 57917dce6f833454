using Hearthflex.Server.WebConsole.Parts;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class MessagesTests
{
    [Theory]
    [InlineData("A gap at 2026-12-11T02:15:00Z.", "A gap at 10 Dec 2026 21:15.")]
    [InlineData("'2026-12-11T02:15:00Z' is not a number.", "'2026-12-11T02:15:00Z' is not a number.")]
    [InlineData("Give groups with 'hearthflex import homes FILE'.", "Give groups with a homes file under Import.")]
    public void Message_HasLocalTimes_AndNoCommandLine(string message, string shown) =>
        Assert.Equal(shown, Messages.ForPage(message, DateTimeZoneProviders.Tzdb["America/New_York"]));
}
