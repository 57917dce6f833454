using CsCheck;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Tests.Thermal;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Planning;

/// <summary>Plans any run of requests on any portfolio, and checks every limit again from its plain definition.</summary>
public sealed class PlanLimitTests
{
    private static readonly Duration Minute = Duration.FromMinutes(1);

    [Fact]
    public void NoPlan_BreaksAHomesLimit()
    {
        var (planned, rotated) = (0, 0);
        Gen.Int.Seeded().Sample(
            seed =>
            {
                var random = new Random(seed);
                var temperatureC = random.Next(-15, 16);
                var climate = Steady(temperatureC);
                List<ModelledHome> homes =
                    [.. Enumerable.Range(0, random.Next(1, 40)).Select(i => AnyModel(AnyHome(i, random), climate, random))];
                var events = new List<FlexEvent>();
                for (var i = 0; i < 10; i++)
                {
                    var request = AnyRequest(random, homes.Count);
                    if (new Planner(homes, request, events).TryPlan() is { } plan)
                    {
                        Assert.DoesNotContain(plan.Commands, command => plan.ControlHomes.Contains(command.Home));
                        Assert.True(plan.PromisedKw >= (request.TargetKw ?? 0) - 1e-6
                            && plan.PromisedReboundKw <= (request.MaxReboundKw ?? 1e9) + 1e-6);
                        events.Add(
                            new FlexEvent($"e{i}", request.Event.Window, plan.Commands, plan.ControlHomes, EventStatus.Planned));
                        rotated += plan.Commands.Count - plan.Commands.DistinctBy(command => command.Home).Count();
                    }
                }

                planned += events.Count;
                var blocks = events.SelectMany(each => each.Commands).OrderBy(command => command.From)
                    .ToLookup(command => command.Home);
                homes.ForEach(home => AssertWithinLimits(home, [.. blocks[home.Home.Id]], temperatureC));
            },
            iter: 120,
            threads: 1);
        Assert.True(planned > 300 && rotated > 100, $"Only {planned} plans and {rotated} repeated blocks were tried.");
    }

    private static void AssertWithinLimits(ModelledHome modelled, Command[] blocks, double temperatureC)
    {
        var (home, hasRoom) = (modelled.Home, modelled.Model.FittedSeasons.Length > 0);
        var factor = Math.Min(home.Flexibility?.Factor ?? 4, 2 * home.MaxDropK ?? 1000);
        foreach (var (i, block) in blocks.Index())
        {
            var length = block.Until - block.From;
            Assert.False(home.OptedOut);
            Assert.InRange(length, Minute * 10, home.MaxBlock ?? Minute * 120);
            Assert.True(
                modelled.Model.Paper is null || length.TotalHours <= (factor - 1) / (1.722 - 0.084 * temperatureC) + 1e-6);
            Assert.Equal(hasRoom ? CommandAction.Setpoint : CommandAction.Block, block.Action);
            Assert.Equal(hasRoom ? -Math.Min(10, factor / 2) : null, block.ChangeK);

            // The plain room holds 20 °C, with 3 kW at most, and has a time constant of 10 hours.
            Assert.True(
                !hasRoom || Math.Min(30, 20 - temperatureC) * (1 - Math.Exp(-length.TotalHours / 10)) <= factor / 2 + 1e-6);
            Assert.True(block.From >= (home.EnrolledFrom ?? Instant.MinValue)
                && block.Until <= (home.EnrolledUntil ?? Instant.MaxValue));
            Assert.True(home.DayOff is not { } dayOff || block.Until <= dayOff.Start || block.From >= dayOff.End);
            for (var time = block.From; time < block.Until; time += Minute)
            {
                var clock = time.InUtc().TimeOfDay;
                Assert.DoesNotContain(home.QuietHours, quiet =>
                    quiet.From < quiet.Until ? clock >= quiet.From && clock < quiet.Until : clock >= quiet.From || clock < quiet.Until);
            }

            Assert.True(i + 1 == blocks.Length || blocks[i + 1].From - block.Until >= length);

            // Any 24 hours that hold more than these would hold as many if moved to open in a block's last instant.
            var day = blocks[i..].Where(later => later.From < block.Until + Duration.FromHours(24)).ToList();
            Assert.InRange(day.Count, 1, 3);
            Assert.InRange(day.Sum(later => (later.Until - later.From).TotalHours), 0, 6 + 1e-9);
        }
    }

    /// <summary>A meter's model, a thermal one, or both.</summary>
    private static ModelledHome AnyModel(Home home, Hearthflex.Series.Climate climate, Random random)
    {
        var (metered, room) = (Paper(home, climate), PlainRooms.Model(Season.Heating));
        return metered with
        {
            Model = random.Next(4) switch
            {
                0 => metered.Model.With(room),
                1 => new HomeModel(home.Id, IdentificationMethod.Auto, HomeStatus.InsufficientData, "", "UTC").With(room),
                _ => metered.Model,
            },
        };
    }

    private static Home AnyHome(int number, Random random)
    {
        bool Some() => random.Next(4) == 0;
        LocalTime Clock() => new(random.Next(24), random.Next(60));
        var dayStart = Evening + Minute * random.Next(-1440, 1500);
        return new Home($"h{number}")
        {
            Flexibility = Some() ? null : new Flexibility(1 + 20 * Math.Pow(random.NextDouble(), 2)),
            MaxDropK = Some() ? 3 * random.NextDouble() : null,
            MaxBlock = Some() ? Minute * random.Next(5, 400) : null,
            QuietHours = Some() ? [new(Clock(), Clock())] : [],
            OptedOut = Some() && Some(),
            DayOff = Some() && Some() ? new Interval(dayStart, dayStart + Duration.FromDays(1)) : null,
            EnrolledFrom = Some() && Some() ? Evening + Minute * random.Next(1500) : null,
            EnrolledUntil = Some() && Some() ? Evening + Minute * random.Next(1500) : null,
        };
    }

    private static PlanRequest AnyRequest(Random random, int homes)
    {
        var start = Evening + Minute * random.Next(1800) + Duration.FromSeconds(random.Next(4) == 0 ? random.Next(60) : 0);
        var window = new Interval(start, start + Minute * random.Next(5, random.Next(6, 300)));
        return new PlanRequest(
            new ForecastRequest(window) { Obedience = new Obedience(0.5 + random.NextDouble() / 2, Minute * random.Next(12)) })
        {
            TargetKw = random.Next(3) == 0 ? null : 0.01 + 0.2 * homes * random.NextDouble(),
            MaxReboundKw = random.Next(4) == 0 ? homes * random.NextDouble() : null,
            Release = (Release)random.Next(3),
            Selection = (Selection)random.Next(2),
            ReboundDuration = random.Next(2) == 0 ? null : Minute * random.Next(5, 241),
            ControlShare = 0.2 * random.Next(2),
            Seed = random.Next(),
        };
    }
}
