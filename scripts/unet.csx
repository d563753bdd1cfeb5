// A 3D U-Net from `astrobeats train`. It needs the optional UNet plugin and --set UNet.Model=FILE; see docs/unet.md.

Pipeline.Add(new SpikeRemoval());
Pipeline.Add(new RigidMotion());
Pipeline.Add(new Rht { SmoothingDiameter = Microns(6.6), WindowRadius = Microns(1), ProjectionFrames = 64 });
Pipeline.Add(new ActionPotentialFinder());
Pipeline.Add(new UNet());
Pipeline.Add(new Measurement());
