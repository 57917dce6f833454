namespace Hearthflex.Server.Dispatch;

/// <summary>Notices that the wall clock was set, also across a restart. That would lengthen a block or shorten a rest.</summary>
internal sealed class ClockWatch(IJournal journal)
{
    /// <summary>Once the clock has been set, the journal no longer says how long ago a home was blocked.</summary>
    public static readonly Duration RestAfterStep = Duration.FromHours(2);

    private const string SeenAt = "dispatcher-seen-at", SteppedAt = "clock-set-at";

    private static readonly Duration LargestDrift = Duration.FromMinutes(1);

    private (Instant Time, Duration Uptime) _last;
    private Duration _notesAt;
    private bool _hasStepToNote;

    /// <param name="latest">
    /// The last time in the journal. One from the future shows that the clock was set back meanwhile.
    /// </param>
    /// <returns>How much is left of the rest after an earlier step.</returns>
    public Duration Recover(Instant latest, Instant now, Duration up)
    {
        _last = (Instant.Max(Instant.Max(latest, now), Noted(SeenAt) ?? now), up);
        return Noted(SteppedAt) is { } stepped ? Duration.Min(RestAfterStep, stepped + RestAfterStep - now) : Duration.Zero;
    }

    /// <summary>Whether it was set since the last call.</summary>
    public bool WasSet(Instant now, Duration up)
    {
        var drift = now - _last.Time - (up - _last.Uptime);
        var wasSet = drift > LargestDrift || drift < -LargestDrift;
        _last = (now, up);
        _hasStepToNote |= wasSet;
        return wasSet;
    }

    /// <summary>Leaves what the next start needs, if that is due.</summary>
    public void Note(Instant now, Duration up, bool isRunning)
    {
        if (_hasStepToNote || (isRunning && up >= _notesAt))
        {
            journal.Note(SeenAt, $"{now.ToUnixTimeSeconds()}");
            _notesAt = up + LargestDrift;
        }

        if (_hasStepToNote)
        {
            journal.Note(SteppedAt, $"{now.ToUnixTimeSeconds()}");
            _hasStepToNote = false;
        }
    }

    private Instant? Noted(string name) =>
        long.TryParse(journal.Noted(name), out var seconds) ? Instant.FromUnixTimeSeconds(seconds) : null;
}
