namespace AstroBeats.Plugins;

/// <summary>A transient's time course, frame by frame, with the index of its peak.</summary>
internal sealed record TimeTemplate(float[] Weights, int Peak)
{
    // Frames below this share of the peak add little signal, and would smear an event into its neighbours in time.
    private const double Cut = 0.3;

    // A frame's weight is the mean of this many moments, the first of them this many before the curve's own frame time.
    private const int Moments = 8;
    private const double Lead = 2.5;

    /// <summary>(1 − exp(−t / rise)) × exp(−t / decay), with both constants in frames, sampled around its peak.</summary>
    public static TimeTemplate Of(double rise, double decay, int mostFrames)
    {
        rise = Math.Max(rise, 1e-3);
        decay = Math.Max(decay, 1e-3);
        double peak = rise * Math.Log(1 + (decay / rise));
        double Shape(double time) => (1 - Math.Exp(-Math.Max(0, time) / rise)) * Math.Exp(-Math.Max(0, time) / decay);

        // The onset falls anywhere in a frame, so each weight is the curve's mean over one.
        double Frame(int offset) => Enumerable.Range(0, Moments).Average(k => Shape(peak + offset + ((k - Lead) / Moments)));
        int Reach(int direction) => Enumerable.Range(1, mostFrames).TakeWhile(k => Frame(k * direction) > Cut * Frame(0)).Count();
        int before = Reach(-1);
        IEnumerable<int> offsets = Enumerable.Range(-before, before + 1 + Reach(1));
        return new TimeTemplate([.. offsets.Select(offset => offset == 0 ? 1 : (float)(Frame(offset) / Frame(0)))], before);
    }
}
