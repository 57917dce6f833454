namespace Hearthflex.Storage.Engines;

/// <summary>What a transaction can keep others from changing until it ends. Running servers share these numbers.</summary>
internal enum Subject
{
    /// <summary>Taken by every exclusive transaction.</summary>
    Portfolio = 1,

    /// <summary>For reading a home in order to change it.</summary>
    Homes = 2,

    /// <summary>For adding orders, and for cancelling or releasing, which must not overlook them.</summary>
    Orders = 3,

    Audit = 4,
}
