namespace AstroBeats.Imaging;

/// <summary>Finds which of many boxes overlap another, without comparing it with them all.</summary>
public sealed class BoxIndex
{
    // A bucket is about the size of an event, so that most boxes lie in a few.
    private const int BucketFrames = 8, BucketSide = 32;

    private readonly Box[] boxes;
    private readonly Dictionary<Voxel, List<int>> buckets = [];

    /// <summary>An index of boxes, which keep their numbers.</summary>
    public BoxIndex(IEnumerable<Box> boxes)
    {
        this.boxes = [.. boxes];
        for (int i = 0; i < this.boxes.Length; i++)
        {
            foreach (Voxel bucket in BucketsOf(this.boxes[i]))
            {
                if (!buckets.TryGetValue(bucket, out List<int>? members))
                {
                    members = [];
                    buckets.Add(bucket, members);
                }

                members.Add(i);
            }
        }
    }

    /// <summary>The numbers of the boxes that share a voxel with this one, each once.</summary>
    public IEnumerable<int> Overlapping(Box box)
    {
        foreach (Voxel bucket in BucketsOf(box))
        {
            foreach (int i in buckets.GetValueOrDefault(bucket) ?? [])
            {
                // Two boxes may meet in several buckets. They count in the one that holds their overlap's first corner.
                Box overlap = boxes[i].Intersect(box);
                if (overlap.Volume > 0 && BucketOf(overlap.Start, overlap.Region.Top, overlap.Region.Left) == bucket)
                {
                    yield return i;
                }
            }
        }
    }

    // Whatever lies before the movie's first frame, row or column shares the first bucket.
    private static Voxel BucketOf(int frame, int y, int x) =>
        new(Math.Max(0, frame) / BucketFrames, Math.Max(0, y) / BucketSide, Math.Max(0, x) / BucketSide);

    private static IEnumerable<Voxel> BucketsOf(Box box)
    {
        Voxel first = BucketOf(box.Start, box.Region.Top, box.Region.Left);
        Voxel last = BucketOf(box.End - 1, box.Region.Bottom - 1, box.Region.Right - 1);
        for (int frame = first.Frame; frame <= last.Frame; frame++)
        {
            for (int y = first.Y; y <= last.Y; y++)
            {
                for (int x = first.X; x <= last.X; x++)
                {
                    yield return new Voxel(frame, y, x);
                }
            }
        }
    }
}
