namespace Hearthflex;

/// <summary>What a program can tell problems apart by. The API publishes the names and the store keeps them: only add.</summary>
internal enum ProblemCode
{
    InvalidInput,
    NotFound,
    Conflict,
    CannotMeet,
    BadFile,
    NeedsZone,
    NoWeather,
    NoPrices,
    NoModels,
    StoreUnavailable,
    Unauthorized,
    Forbidden,
    TooLarge,
    TooManyRequests,
    Fault,
}
