package dev.lanewise.cli.run;

import static org.lwjgl.util.spvc.Spv.SpvOpVariable;
import static org.lwjgl.util.spvc.Spv.SpvStorageClassTaskPayloadWorkgroupEXT;

import dev.lanewise.cli.bind.Inputs;
import dev.lanewise.cli.option.Values;
import dev.lanewise.engine.SubgroupControl;
import dev.lanewise.image.Sampler;
import dev.lanewise.ir.Dim3;
import dev.lanewise.lower.Lowered;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.File;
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
            description = "How many workgroups to dispatch (default: enough to cover the image, if there is one).")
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
            description =
                    "Fill a buffer. BINDING is [SET:]N, a name or an HLSL register. DATA is a file (bin, npy, csv or"
                            + " txt), a list such as 1,2,3, same:BINDING, or varied:, zeros:, range: or random: and [TYPE:]COUNT.")
    public List<String> buffers = new ArrayList<>();

    @Option(
            names = "--push",
            paramLabel = "DATA",
            description = "The push constants: by name, as in count=64,scale=0.5, or in order. address:NAME is the"
                    + " device address of --buffer NAME.")
    public List<String> pushes = new ArrayList<>();

    @Option(
            names = "--uniform",
            paramLabel = "NAME=VALUE,...",
            description = "Set plain uniforms, and members of uniform blocks and cbuffers.")
    public List<String> uniforms = new ArrayList<>();

    @Option(names = "--robust", description = "The device has robust buffer and image access.")
    public boolean robust;

    @Option(
            names = "--image",
            paramLabel = "BINDING=IMAGE",
            description = "Bind a .png file, a blank image of WIDTHxHEIGHT[:FORMAT], or noise as varied:WIDTHxHEIGHT.")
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

    /** Whether a mesh shader that reads a payload takes the task shader of its name, where none is given. */
    public boolean findsTaskShader;

    /** Returns the task shader that launches a mesh shader, or null. */
    @Nullable
    String taskShaderOf(Lowered mesh, String file) {
        String sibling = file.replaceFirst("\\.mesh(?=(\\.\\w+)?$)", ".task");
        boolean payload = mesh.module().globals().stream()
                .anyMatch(global -> global.opcode() == SpvOpVariable
                        && global.operand(0) == SpvStorageClassTaskPayloadWorkgroupEXT);
        return taskShader == null && findsTaskShader && payload && !sibling.equals(file) && new File(sibling).isFile()
                ? sibling
                : taskShader;
    }

    public Inputs inputs() {
        return new Inputs(buffers, images, pushes, uniforms);
    }

    /** For a task, mesh or cluster culling shader. */
    void refuseBaseGroup(Location file) {
        if (!baseGroup.equals(Dim3.ZERO)) {
            throw LanewiseException.input(file, "--base-group is for compute shaders only");
        }
    }

    public SubgroupControl subgroupControl() {
        return new SubgroupControl(requiredSubgroupSize, fullSubgroups, false);
    }
}
