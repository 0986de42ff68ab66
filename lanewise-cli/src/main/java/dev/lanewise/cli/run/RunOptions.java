package dev.lanewise.cli.run;

import dev.lanewise.cli.option.Values;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Dim3;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say what one shader runs on. */
public final class RunOptions {
    @Option(
            names = "--groups",
            paramLabel = "X[,Y[,Z]]",
            converter = Values.Counts.class,
            description = "How many workgroups to dispatch.")
    public @Nullable Dim3 groups;

    @Option(
            names = "--base-group",
            paramLabel = "X[,Y[,Z]]",
            converter = Values.Coordinates.class,
            description = "The id of the first workgroup, as in vkCmdDispatchBase.")
    public Dim3 baseGroup = Dim3.ZERO;

    @Option(
            names = "--buffer",
            paramLabel = "BINDING=DATA",
            description = "Fill a buffer. BINDING is [SET:]N or a block's name. DATA is a file (bin, npy, csv or txt),"
                    + " a list such as u32:1,2,3, or zeros:, range: or random: followed by TYPE:COUNT.")
    public List<String> buffers = new ArrayList<>();

    @Option(names = "--push", paramLabel = "DATA", description = "The push constants. 64,0.5 takes the block's types.")
    public @Nullable String push;

    @Option(
            names = "--image",
            paramLabel = "BINDING=IMAGE",
            description = "Bind a .png file, or a blank image of WIDTHxHEIGHT[:FORMAT].")
    public List<String> images = new ArrayList<>();

    @Option(names = "--filter", paramLabel = "FILTER", description = "Of every sampler: nearest (default) or linear.")
    public Sampler.Filter filter = Sampler.Filter.NEAREST;

    @Option(
            names = "--require-subgroup-size",
            paramLabel = "N",
            converter = Values.Positive.class,
            description = "The pipeline requires this size, whatever the device's own.")
    public int requiredSubgroupSize;

    @Option(names = "--require-full-subgroups", description = "The pipeline requires full subgroups.")
    public boolean fullSubgroups;

    @Option(names = "--no-validate", description = "Run a shader even if it breaks a static rule.")
    public boolean noValidate;

    @Option(names = "--task", paramLabel = "SHADER", description = "The task shader that launches a mesh shader.")
    public @Nullable String taskShader;

    @Mixin
    public DrawOptions draw = new DrawOptions();

    /** Returns the workgroups of a task, mesh or cluster culling shader. */
    Dim3 drawnGroups(Location file) {
        if (!baseGroup.equals(Dim3.ZERO)) {
            throw LanewiseException.input(file, "--base-group is for compute shaders only");
        }
        return groups == null ? Dim3.ONE : groups;
    }

    public SubgroupControl subgroupControl() {
        return new SubgroupControl(requiredSubgroupSize, fullSubgroups, false);
    }
}
