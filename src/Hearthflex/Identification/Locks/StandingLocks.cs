using Hearthflex.Homes;

namespace Hearthflex.Identification.Locks;

/// <summary>The hours in which a home's utility keeps its appliance off, and what they show of that appliance.</summary>
/// <param name="Periods">Those in force at the end of the readings, or those of the homes file.</param>
internal sealed record StandingLocks(IReadOnlyList<LockPeriod> Periods, float[] Measured);
