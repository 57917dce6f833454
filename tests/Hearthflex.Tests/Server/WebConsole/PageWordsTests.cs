using Hearthflex.Server.WebConsole.Parts;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class PageWordsTests
{
    [Theory]
    [InlineData("A gap at 2026-12-11T02:15:00Z.", "A gap at 10 Dec 2026 21:15.")]
    [InlineData("'2026-12-11T02:15:00Z' is not a number.", "'2026-12-11T02:15:00Z' is not a number.")]
    [InlineData("Give groups with 'hearthflex import homes FILE'.", "Give groups with a homes file under Import.")]
    [InlineData(
        "Import some with 'hearthflex import weather FILE', or give --temperature.", "Import some, or give a steady temperature.")]
    [InlineData("Give --home ID, or --dates dmy.", "Give “Home”, or “Dates: day first”.")]
    public void Message_HasLocalTimes_AndNoCommandLine(string message, string shown) =>
        Assert.Equal(shown, PageWords.Of(message, DateTimeZoneProviders.Tzdb["America/New_York"]));
}
