using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

public sealed class HolidayImportTests : IDisposable
{
    private readonly ImportFixture _holidays = new(DataKind.Holidays);

    [Fact]
    public void Files_AddToEachOther_TakeADateAway_AndExportAsTheyImport()
    {
        _holidays.Add("date,name/2025-12-25,Christmas Day/2025-12-27,Slip");
        _holidays.Add("Datum;Feiertag/01.08.2025;Bundesfeier");
        _holidays.Add("date,is_holiday/2025-12-27,false");
        using var again = new ImportFixture(DataKind.Holidays);
        again.Add(_holidays.Exported());

        Assert.Equal([new(2025, 8, 1), new LocalDate(2025, 12, 25)], again.Store.Settings.Holidays.Order());
    }

    [Theory]
    [InlineData("date/2025-12-25/2025-02-30", "line 3")]
    [InlineData("date/Christmas", "Write it as 2025-12-25.")]
    [InlineData("date/2025-12-24T23:00:00Z", "local date alone")]
    [InlineData("name,when/Christmas Day,2025-12-25", "date")]
    [InlineData("date", "no values")]
    public void BadFile_IsRefused_AndStoresNothing(string text, string cause)
    {
        Assert.Contains(cause, _holidays.Refusal(text));
        Assert.Empty(_holidays.Store.Settings.Holidays);
    }

    public void Dispose() => _holidays.Dispose();
}
