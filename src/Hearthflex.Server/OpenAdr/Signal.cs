using System.Text.Json;
using Hearthflex.Planning;

namespace Hearthflex.Server.OpenAdr;

internal enum SignalKind
{
    Level,
    ReductionKw,
    SetpointKw,
    LimitKw,
}

/// <summary>One thing that an event asks of a program's homes, unchanged throughout a window.</summary>
internal sealed record Signal(VtnEvent Event, VtnProgram Program, Interval Window, SignalKind Kind, double Value)
{
    private static readonly Dictionary<string, SignalKind> Kinds = new()
    {
        ["SIMPLE"] = SignalKind.Level,
        ["DISPATCH_SETPOINT_RELATIVE"] = SignalKind.ReductionKw,
        ["DISPATCH_SETPOINT"] = SignalKind.SetpointKw,
        ["IMPORT_CAPACITY_LIMIT"] = SignalKind.LimitKw,
    };

    public string Terms => $"{Kind} {Value}{(Program.Group is null ? "" : $" of {Program.Group}")}";

    /// <summary>Neighbours that ask the same are joined, or the rebound of one would fall into the next.</summary>
    public static List<Signal> Of(VtnEvent vtnEvent, VtnProgram program, IEnumerable<Slot> slots)
    {
        var signals = new List<Signal>();
        foreach (var slot in slots.OrderBy(slot => slot.Window.Start))
        {
            var payloads = slot.Interval.Payloads.Where(payload => Kinds.ContainsKey(payload.Type)).ToList();
            if (payloads.Count == 0)
            {
                continue;
            }

            var signal = payloads is [{ Values: [{ ValueKind: JsonValueKind.Number } value] } only]
                ? new Signal(
                    vtnEvent, program, slot.Window, Kinds[only.Type], Checked(vtnEvent, program, only.Type, value.GetDouble()))
                : throw new InputException($"Interval {slot.Interval.Id} must have one instruction with one number.");
            if (signals is [.., var last] && last.Terms == signal.Terms && last.Window.End == slot.Window.Start)
            {
                signals[^1] = last with { Window = new Interval(last.Window.Start, slot.Window.End) };
            }
            else
            {
                signals.Add(signal);
            }
        }

        return signals;
    }

    /// <summary>
    /// What is left of each signal where none of a higher priority claims its homes. Among equals the older event wins.
    /// </summary>
    public static List<Signal> Prevailing(IEnumerable<Signal> signals)
    {
        var won = new List<Signal>();
        foreach (var signal in signals.OrderBy(signal => signal.Event.Priority ?? long.MaxValue)
            .ThenBy(signal => signal.Event.CreatedDateTime).ThenBy(signal => signal.Event.Id, StringComparer.Ordinal))
        {
            List<Interval> left = [signal.Window];
            foreach (var winner in won.Where(signal.SharesHomes))
            {
                left = [.. left.SelectMany(window => Without(window, winner.Window))];
            }

            won.AddRange(left.Select(window => signal with { Window = window }));
        }

        return won;
    }

    private static IEnumerable<Interval> Without(Interval window, Interval taken)
    {
        if (window.Start < taken.Start)
        {
            yield return new Interval(window.Start, Instant.Min(window.End, taken.Start));
        }

        if (taken.End < window.End)
        {
            yield return new Interval(Instant.Max(window.Start, taken.End), window.End);
        }
    }

    private static double Checked(VtnEvent vtnEvent, VtnProgram program, string type, double value)
    {
        var units = vtnEvent.PayloadDescriptors?.FirstOrDefault(descriptor => descriptor.PayloadType == type)?.Units ?? "KW";
        return Kinds[type] switch
        {
            SignalKind.Level => value is 0 or 1 or 2 or 3 ? value : throw new InputException($"SIMPLE has no level {value}."),
            _ when units != "KW" => throw new InputException($"{type} is in {units}, and only KW is supported."),
            SignalKind.ReductionKw => program.PositiveMeans switch
            {
                Direction.Decrease => value,
                Direction.Increase => 0 - value,
                _ => throw new InputException($"The sign of {type} is not known. Give program '{program.Id}' a positiveMeans."),
            },
            _ => value >= 0 ? value : throw new InputException($"{type} is negative."),
        };
    }

    private bool SharesHomes(Signal other) =>
        Program.Group is null || other.Program.Group is null || Program.Group == other.Program.Group;
}
