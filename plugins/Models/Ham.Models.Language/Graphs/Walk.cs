namespace Ham.Models.Language;

/// <summary>Something depends on itself. <paramref name="path"/> goes once round, each item depending on the next.</summary>
internal sealed class CycleException<T>(IReadOnlyList<T> path) : Exception("A value depends on itself.")
{
    public IReadOnlyList<T> Path => path;
}

/// <summary>Ways through a graph of dependencies. None recurses, since a file can make a chain of any depth.</summary>
internal static class Walk
{
    /// <summary>All that the roots depend on, and the roots, each after its inputs.</summary>
    /// <exception cref="CycleException{T}">There is no such order, and no <paramref name="onCycle"/> to tell.</exception>
    public static List<T> InputsFirst<T>(IEnumerable<T> roots, Func<T, IReadOnlyList<T>> inputsOf, Action<IEnumerable<T>>? onCycle = null)
        where T : class
    {
        var order = new List<T>();
        var isDone = new Dictionary<T, bool>(ReferenceEqualityComparer.Instance);
        var open = new List<Visit<T>>();
        void Enter(T item)
        {
            if (isDone.TryAdd(item, false))
            {
                open.Add(new Visit<T>(item, inputsOf(item)));
            }
            else if (!isDone[item])
            {
                var cycle = open.Select(visit => visit.Item).SkipWhile(other => other != item);
                (onCycle ?? (path => throw new CycleException<T>([.. path])))(cycle);
            }
        }

        foreach (var root in roots)
        {
            for (Enter(root); open.Count > 0;)
            {
                var visit = open[^1];
                if (visit.Next < visit.Inputs.Count)
                {
                    Enter(visit.Inputs[visit.Next++]);
                    continue;
                }

                open.RemoveAt(open.Count - 1);
                isDone[visit.Item] = true;
                order.Add(visit.Item);
            }
        }

        return order;
    }

    /// <summary>All that can be reached, nearest first, each with the item that it was reached from.</summary>
    public static OrderedDictionary<T, T?> Reach<T>(IEnumerable<T> roots, Func<T, IEnumerable<T>> inputsOf)
        where T : class
    {
        var reached = new OrderedDictionary<T, T?>(ReferenceEqualityComparer.Instance);
        foreach (var root in roots)
        {
            reached.TryAdd(root, null);
        }

        for (var index = 0; index < reached.Count; index++)
        {
            var item = reached.GetAt(index).Key;
            foreach (var input in inputsOf(item))
            {
                reached.TryAdd(input, item);
            }
        }

        return reached;
    }

    /// <summary>The shortest way from a root to an item that is wanted; null if there is none.</summary>
    public static List<T>? PathTo<T>(IEnumerable<T> roots, Func<T, IEnumerable<T>> inputsOf, Func<T, bool> isWanted)
        where T : class
    {
        var reached = Reach(roots, inputsOf);
        var path = new List<T>();
        for (var item = reached.Keys.FirstOrDefault(isWanted); item is not null; item = reached[item])
        {
            path.Add(item);
        }

        path.Reverse();
        return path.Count > 0 ? path : null;
    }

    /// <summary>The groups of items that depend on each other, each after the groups that it depends on (Kosaraju's algorithm).</summary>
    public static List<List<T>> Loops<T>(IEnumerable<T> roots, Func<T, IReadOnlyList<T>> inputsOf)
        where T : class
    {
        var finished = InputsFirst(roots, inputsOf, onCycle: _ => { });
        var users = finished.SelectMany(item => inputsOf(item).Select(input => (input, item))).ToLookup(edge => edge.input, edge => edge.item);
        var grouped = new HashSet<T>();
        var groups = new List<List<T>>();
        foreach (var item in Enumerable.Reverse(finished).Where(item => !grouped.Contains(item)))
        {
            groups.Add([.. Reach([item], member => users[member].Where(user => !grouped.Contains(user))).Keys]);
            grouped.UnionWith(groups[^1]);
        }

        groups.Reverse();
        return groups;
    }

    private sealed class Visit<T>(T item, IReadOnlyList<T> inputs)
    {
        public T Item => item;

        public IReadOnlyList<T> Inputs => inputs;

        public int Next { get; set; }
    }
}
