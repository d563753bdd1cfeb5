namespace AstroBeats.Evaluation;

/// <summary>
/// The Hungarian method on a sparse cost table, by shortest augmenting paths: as many pairs as possible, and of those
/// choices the cheapest. A search touches only the rows that compete, so thousands of events take milliseconds.
/// </summary>
internal static class Assignment
{
    /// <summary>The column of each row, or −1 where it has none.</summary>
    /// <param name="options">For each row, the columns that it may take, at costs of 0 or more.</param>
    /// <param name="columns">The number of columns.</param>
    public static int[] Solve(IReadOnlyList<(int Column, double Cost)[]> options, int columns)
    {
        // Each row has a column of its own that stands for "unpaired", and costs more than all real pairs together.
        int rows = options.Count;
        double unpaired = 1 + options.Sum(row => row.Select(option => option.Cost).DefaultIfEmpty().Max());
        int[] columnOf = new int[rows];
        int[] rowOf = new int[columns + rows];
        int[] reachedFrom = new int[columns + rows];
        double[] rowPrice = new double[rows];
        double[] columnPrice = new double[columns + rows];
        double[] distance = new double[columns + rows];
        bool[] settled = new bool[columns + rows];
        Array.Fill(rowOf, -1);
        Array.Fill(distance, double.PositiveInfinity);
        var queue = new PriorityQueue<int, (double Distance, bool Taken, int Column)>();
        var reached = new List<int>();

        void Reach(int row, int column, double cost)
        {
            double total = cost - rowPrice[row] - columnPrice[column];
            if (!settled[column] && total < distance[column])
            {
                if (double.IsInfinity(distance[column]))
                {
                    reached.Add(column);
                }

                distance[column] = total;
                reachedFrom[column] = row;
                queue.Enqueue(column, (total, rowOf[column] >= 0, column));
            }
        }

        int FindFreeColumn(int row)
        {
            for (double soFar = 0; ;)
            {
                foreach (var (option, cost) in options[row])
                {
                    Reach(row, option, soFar + cost);
                }

                Reach(row, columns + row, soFar + unpaired);
                int column = queue.Dequeue();
                while (settled[column])
                {
                    column = queue.Dequeue();
                }

                if (rowOf[column] < 0)
                {
                    return column;
                }

                settled[column] = true;
                row = rowOf[column];
                soFar = distance[column];
            }
        }

        // In time order, each row of a long chain of rivals would search the whole chain behind it.
        int[] order = [.. Enumerable.Range(0, rows)];
        new Random(0).Shuffle(order);
        foreach (int start in order)
        {
            int column = FindFreeColumn(start);
            double length = rowPrice[start] = distance[column];
            foreach (int visited in reached)
            {
                if (settled[visited])
                {
                    rowPrice[rowOf[visited]] += length - distance[visited];
                    columnPrice[visited] -= length - distance[visited];
                }

                distance[visited] = double.PositiveInfinity;
                settled[visited] = false;
            }

            for (int row = -1; row != start;)
            {
                row = rowOf[column] = reachedFrom[column];
                int freed = columnOf[row];
                columnOf[row] = column;
                column = freed;
            }

            reached.Clear();
            queue.Clear();
        }

        return Array.ConvertAll(columnOf, column => column < columns ? column : -1);
    }
}
