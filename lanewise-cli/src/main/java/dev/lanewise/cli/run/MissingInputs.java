package dev.lanewise.cli.run;

import dev.lanewise.cli.bind.Bound;
import dev.lanewise.cli.bind.Resources;
import dev.lanewise.cli.bind.ShaderInterface;
import dev.lanewise.cli.data.Member;
import dev.lanewise.compiler.dialect.OpenGl;
import dev.lanewise.inputs.Footprints;
import dev.lanewise.inputs.InputFlow;
import dev.lanewise.lower.Resource;
import dev.lanewise.pipeline.Settings;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Tells what a shader needs and was not given from what it merely mentions. */
public final class MissingInputs {
    private final Job job;
    private final ShaderInterface shader;

    /** The descriptors that some run may touch. */
    private final List<Bound> descriptors;

    /** The members that some run may read. */
    private final List<Resources.Unset> members;

    public MissingInputs(Job job) {
        this.job = job;
        this.shader = job.shader();
        this.descriptors = job.resources().standIns().stream()
                .filter(bound -> shader.mayReach(Objects.requireNonNull(bound.resource())))
                .toList();
        this.members = job.resources().unset().stream()
                .filter(unset -> !shader.sources(unset.block(), unset.member()).isEmpty())
                .toList();
    }

    public List<Bound> descriptors() {
        return descriptors;
    }

    public List<Resources.Unset> members() {
        return members;
    }

    public boolean isEmpty() {
        return descriptors.isEmpty() && members.isEmpty();
    }

    /**
     * Returns warnings on members that read as zero.
     *
     * @throws LanewiseException if a whole block of constants is missing, or a run on this device touches a descriptor that is
     */
    public List<Finding> require(Settings settings) {
        List<Finding> errors = new ArrayList<>();
        Resource pushBlock = shader.pushBlock();
        boolean unpushed = pushBlock != null && job.resources().push() == null && shader.mayReach(pushBlock);
        if (!descriptors.isEmpty() && (unpushed || touchesStandIn(settings))) {
            descriptors.forEach(bound -> errors.add(unbound(bound)));
        }
        if (pushBlock != null && unpushed) {
            errors.add(lacking(pushBlock, "push constants are used but not given", "--push " + template(pushBlock)));
        }
        if (!errors.isEmpty()) {
            errors.addAll(job.remarks());
            throw new LanewiseException(errors);
        }
        List<Finding> warnings = new ArrayList<>();
        for (boolean push : List.of(true, false)) {
            List<String> names = members.stream()
                    .filter(unset -> push == (unset.block().kind() == Resource.Kind.PUSH_CONSTANT))
                    .filter(unset -> descriptors.stream()
                            .noneMatch(bound -> unset.block().equals(bound.resource())))
                    .map(unset -> "`" + unset.member().path() + "`")
                    .toList();
            if (!names.isEmpty()) {
                String message = String.join(", ", names)
                        + (names.size() == 1 ? " is not given, and reads" : " are not given, and read") + " as 0";
                warnings.add(
                        Finding.of(Kind.INPUT, Severity.WARNING, Location.of(push ? "--push" : "--uniform"), message));
            }
        }
        return warnings;
    }

    /** A branch on a constant's value may keep every invocation away. Only a run can tell. */
    private boolean touchesStandIn(Settings settings) {
        if (descriptors.stream()
                .anyMatch(bound -> shader.accesses(bound.resource()).contains(InputFlow.Access.QUERY))) {
            return true;
        }
        Footprints footprints = new Footprints(
                Long.MAX_VALUE, storage -> descriptors.stream().anyMatch(bound -> bound.storage() == storage));
        try {
            job.run(job.resources().copy(), settings.withObserver(footprints).withPrinter(_ -> {}));
            return false;
        } catch (Footprints.Stopped _) {
            return true;
        }
    }

    private Finding unbound(Bound bound) {
        Resource resource = Objects.requireNonNull(bound.resource());
        String place = Objects.requireNonNull(bound.place()).flag();
        if (resource.kind() == Resource.Kind.UNIFORM_BUFFER) {
            boolean plain = resource.blockName().equals(OpenGl.DEFAULT_BLOCK)
                    || resource.blockName().startsWith("$");
            String message = plain ? "uniforms are used but not given" : bound.label() + " is used but not bound";
            return lacking(resource, message, "--uniform " + template(resource));
        }
        boolean output = !shader.accesses(resource).contains(InputFlow.Access.READ);
        String fix = bound.image() != null
                ? "--image " + place + (output ? "=256x256" : "=FILE.png, or varied:256x256")
                : "--buffer " + place + "=DATA, where DATA is a file or, say, " + (output ? "zeros" : "varied")
                        + (Member.of(bound.slots()).runtimeArray() == null ? "" : ":1024");
        return lacking(resource, bound.label() + " is used but not bound", fix);
    }

    private String template(Resource block) {
        String names = members.stream()
                .filter(unset -> unset.block().equals(block))
                .limit(8)
                .map(unset -> unset.member().path() + "=VALUE")
                .collect(Collectors.joining(","));
        return names.isEmpty() ? "NAME=VALUE" : names;
    }

    private static Finding lacking(Resource resource, String message, String fix) {
        return Finding.error(Kind.INPUT, resource.location(), message).withHelp("add " + fix);
    }
}
