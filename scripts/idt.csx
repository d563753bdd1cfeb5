// The intensity-based detection threshold that the paper compares with. docs/baselines.md says where it departs from the original.
// Give regions of your own with --set Idt.Dendrites=FILE --set Idt.Background=FILE, and check its events in the console.

Pipeline.Add(new Idt
{
    DetectionThreshold = 4,
    SegmentationThreshold = 2,
    Window = Seconds(1.5),
});
