using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Validation.Dispatch;

namespace Hearthflex.Tests.Server.Dispatch;

public sealed class FaultSimulationTests
{
    [Fact]
    public void Rules_HoldThroughTwoHundredSchedules()
    {
        var runs = Enumerable.Range(0, 200).Select(seed => new FaultSimulation(seed).Run()).ToList();
        Assert.Equal(
            "", string.Join('\n', runs.SelectMany((run, seed) => run.Breaches.Values.Select(breach => $"{seed}: {breach}"))));
        Assert.All(Enum.GetValues<Rule>(), rule => Assert.True(runs.Count(run => run.Checks[(int)rule] > 0) > 50, $"{rule}"));
    }

    [Theory]
    [InlineData(2549)] // A block falls due just as one with an unconfirmed release was to end.
    [InlineData(2680)] // A cancelled block runs on to its timer's end, and so needs a longer rest.
    [InlineData(3196)] // The last word heard is "off", from before the last command.
    public void Rules_HoldThroughRareSchedules(int seed) => Assert.Empty(new FaultSimulation(seed).Run().Breaches);

    [Fact]
    public void Rules_CatchADispatcherThatTrustsWhatItSent()
    {
        var runs =
            Enumerable.Range(0, 20).Select(seed => new FaultSimulation(seed) { Sabotage = real => new Trusting(real) }.Run());
        Assert.Equal(Enum.GetValues<Rule>(), runs.SelectMany(run => run.Breaches.Keys).Distinct().Order());
    }

    /// <summary>Takes every message for obeyed, and adds a minute to every lease.</summary>
    private sealed class Trusting(IDevices devices) : IDevices
    {
        private readonly List<DeviceReport> _reports = [];

        public bool IsConnected => true;

        public int Connections => 0;

        public OrderReason? Refusal(Home home, Command command) => null;

        public void Send(IReadOnlyList<DeviceMessage> messages)
        {
            devices.Send([.. messages.Select(message => message with { Lease = message.Lease + Duration.FromMinutes(1) })]);
            _reports.AddRange(messages.Select(
                message => new DeviceReport(message.Device.Key, message.Command is null ? DeviceNews.Off : DeviceNews.On)));
        }

        public IReadOnlyList<DeviceReport> TakeReports()
        {
            DeviceReport[] reports = [.. _reports];
            _reports.Clear();
            return reports;
        }
    }
}
