using Hearthflex.Planning;
using Hearthflex.Simulation.Physics;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation;

/// <summary>The commands that the homes obey, as switchings of their relays. Each kind of command takes effect here.</summary>
internal sealed class Relays
{
    private readonly Dictionary<(int Batch, int Minute), List<(int Plan, int Lane, int Blocks, float ShiftK)>> _switchings = [];
    private readonly HashSet<(int Plan, int Home)> _responses = [];

    public Relays(IEnumerable<IEnumerable<Command>> plans, Fleet fleet, Delivery delivery, Timeline timeline)
    {
        foreach (var (plan, commands) in plans.Index())
        {
            foreach (var command in commands)
            {
                Check(command, timeline);
                var home = fleet.IndexOf(command.Home);
                if (delivery.Obeyed(fleet.Seed, home, command) is { } obeyed)
                {
                    _responses.Add((plan, home));

                    // Multiples of 1/1024 add up without rounding, so a move leaves nothing behind.
                    var (blocks, shiftK) = command.Action == CommandAction.Block
                        ? (1, 0) : (0, MathF.Round((float)command.ChangeK! * 1024) / 1024);
                    Add(plan, home, timeline.MinuteOf(obeyed.Start), blocks, shiftK);
                    Add(plan, home, timeline.MinuteOf(obeyed.End), -blocks, -shiftK);
                }
            }
        }
    }

    public bool Responded(int plan, int home) => _responses.Contains((plan, home));

    /// <summary>Makes the switchings of one minute, for the plans from the first to the last given.</summary>
    public void Switch(BatchState state, int batch, int minute, int firstPlan = 0, int lastPlan = int.MaxValue)
    {
        if (!_switchings.TryGetValue((batch, minute), out var switchings))
        {
            return;
        }

        foreach (var (plan, lane, blocks, shiftK) in switchings)
        {
            if (plan >= firstPlan && plan <= lastPlan)
            {
                state.Blocks[lane] += blocks;
                state.CommandedShiftK[lane] += shiftK;
            }
        }
    }

    private static void Check(Command command, Timeline timeline)
    {
        if (command is not ({ Action: CommandAction.Block } or { Action: CommandAction.Setpoint, ChangeK: not null }))
        {
            throw new InputException(
                $"The command for {command.Home} is a {command.Action}. Only blocks and setpoint moves are simulated.");
        }

        if (command.Until < command.From)
        {
            throw new InputException(
                $"The command for {command.Home} ends at {command.Until}, before it starts. Swap its times.");
        }

        timeline.RequireCovers(new Interval(command.From, command.Until), $"The command for {command.Home}");
    }

    private void Add(int plan, int home, int minute, int blocks, float shiftK)
    {
        var (batch, lane) = Math.DivRem(home, Column.Homes);
        if (!_switchings.TryGetValue((batch, minute), out var switchings))
        {
            _switchings[(batch, minute)] = switchings = [];
        }

        switchings.Add((plan, lane, blocks, shiftK));
    }
}
