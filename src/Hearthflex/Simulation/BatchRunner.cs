using Hearthflex.Numerics;
using Hearthflex.Simulation.Physics;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation;

/// <summary>Takes a batch through the timeline, giving every history of it the same weather and the same routines.</summary>
internal sealed class BatchRunner(Batch batch, Timeline timeline, int seed)
{
    private readonly Diary _diary = new();
    private int _dayFrom, _dayUntil;

    public SimulatedHome[] Homes => batch.Homes;

    /// <summary>The state before minute 0.</summary>
    public BatchState Start() => batch.Settled(timeline[0].DayMeanC);

    public void Step(BatchState state, int minute)
    {
        if (minute < _dayFrom || minute >= _dayUntil)
        {
            WriteDay(minute);
        }

        batch.Step(state, timeline[minute], _diary[minute - _dayFrom]);
    }

    private void WriteDay(int minute)
    {
        var today = timeline.DayOf(minute);
        (_, _dayFrom, _dayUntil) = today;
        _diary.Open(_dayUntil - _dayFrom);

        // Yesterday is written again for what ran past midnight.
        foreach (var (date, from, until) in new[] { timeline.DayOf(_dayFrom - 1), today })
        {
            var day = Period.DaysBetween(default, date);
            for (var i = 0; i < Homes.Length; i++)
            {
                var random = new SeededRandom(seed, Chance.Routine, Homes[i].Index, day);
                var page = new Diary.Page(_diary, i, from - _dayFrom);
                new Routine(Homes[i].Household, random, page).Write(date.DayOfWeek, until - from);
            }
        }

        _diary.Close();
    }
}
