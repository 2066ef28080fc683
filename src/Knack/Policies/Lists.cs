namespace Knack.Policies;

/// <summary>Edits of the lists that policies are made of, which never change themselves.</summary>
internal static class Lists
{
    public static T[] Replacing<T>(this IReadOnlyList<T> items, int place, T item) =>
        [.. items.Take(place), item, .. items.Skip(place + 1)];

    public static T[] Inserting<T>(this IReadOnlyList<T> items, int place, T item) =>
        [.. items.Take(place), item, .. items.Skip(place)];

    public static T[] Without<T>(this IReadOnlyList<T> items, int place) => [.. items.Take(place), .. items.Skip(place + 1)];
}
