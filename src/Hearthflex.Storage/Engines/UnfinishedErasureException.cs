namespace Hearthflex.Storage.Engines;

/// <summary>The home is gone from every table, but not yet from the file.</summary>
internal sealed class UnfinishedErasureException(string cause) : InputException(
    $"The home is erased, but its bytes are still in the store's file: {cause}. Erase it again to overwrite them.");
