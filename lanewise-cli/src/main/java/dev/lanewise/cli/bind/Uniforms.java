package dev.lanewise.cli.bind;

import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.DataReader;
import dev.lanewise.cli.data.Member;
import dev.lanewise.cli.data.NamedValue;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.lower.Resource;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code --push} and {@code --uniform}, on top of the values that the source itself gives. */
final class Uniforms {
    private static final Location PUSH = Location.of("--push");
    private static final Location UNIFORM = Location.of("--uniform");

    private final ShaderInterface shader;
    private final List<Finding> findings;
    private final List<NamedBlock> blocks = new ArrayList<>();
    private @Nullable NamedBlock push;

    /** {@code bound} has the uniform blocks that {@code --buffer} gave. */
    Uniforms(ShaderInterface shader, List<Bound> bound, List<Finding> findings) {
        this.shader = shader;
        this.findings = findings;
        for (Resource resource : shader.used()) {
            Place place = new Place(resource.set(), resource.binding(), 0);
            if (resource.kind() == Resource.Kind.UNIFORM_BUFFER
                    && blocks.stream().noneMatch(other -> place.holds(other.resource))) {
                Data start = bound.stream()
                        .filter(one -> one.isAt(place))
                        .map(Bound::data)
                        .findFirst()
                        .orElse(null);
                blocks.add(new NamedBlock(resource, start));
            }
        }
        Resource constants = shader.pushBlock();
        this.push = constants == null ? null : new NamedBlock(constants, null);
    }

    List<NamedBlock> blocks() {
        return blocks;
    }

    @Nullable
    NamedBlock push() {
        return push;
    }

    /** Names add to what is there. Any other DATA replaces it. */
    void push(String text, long seed) {
        if (NamedValue.start(text) != 0) {
            Resource block = shader.pushBlock();
            Data data = DataReader.read(text, block == null ? Slots.UNDECLARED : Slots.of(block.shape()), seed, PUSH);
            findings.addAll(data.notes());
            push = block == null ? null : new NamedBlock(block, data);
            return;
        }
        for (NamedValue value : NamedValue.parse(text)) {
            if (push == null || !push.set(value, PUSH)) {
                boolean uniform = blocks.stream().anyMatch(block -> block.has(value.name()));
                unknown(value, PUSH, uniform ? "--uniform" : null, push == null ? List.of() : List.of(push));
            }
        }
    }

    void uniform(String text) {
        if (NamedValue.start(text) != 0) {
            throw LanewiseException.input(UNIFORM, "write NAME=VALUE, as in --uniform count=64,scale=0.5");
        }
        for (NamedValue value : NamedValue.parse(text)) {
            List<NamedBlock> having =
                    blocks.stream().filter(block -> block.has(value.name())).toList();
            if (having.size() > 1) {
                String example = ShaderInterface.qualifierOf(having.getFirst().resource) + "." + value.name();
                throw LanewiseException.input(
                        UNIFORM, "several blocks have `" + value.name() + "`: write it as " + example);
            } else if (blocks.stream().noneMatch(block -> block.set(value, UNIFORM))) {
                unknown(value, UNIFORM, push != null && push.has(value.name()) ? "--push" : null, blocks);
            }
        }
    }

    /** Sets a member that has not been given, if there is one of that name. */
    void byDefault(NamedValue value) {
        for (NamedBlock block : blocks) {
            if (block.unset().stream().anyMatch(member -> member.path().equals(value.name()))) {
                block.set(value, Location.of(shader.file().module().file()));
            }
        }
    }

    private void unknown(NamedValue value, Location option, @Nullable String rightOption, List<NamedBlock> searched) {
        String name = "`" + value.name() + "`";
        if (rightOption != null) {
            throw LanewiseException.input(option, name + " is given with " + rightOption);
        }
        List<String> known =
                searched.stream().flatMap(block -> block.names().stream()).toList();
        if (known.contains(value.name()) || !shader.declaresMember(value.name()) || isStorageMember(value.name())) {
            throw LanewiseException.input(
                    option,
                    "the shader has no " + (option.equals(PUSH) ? "push constant " : "uniform ") + name + "; it has "
                            + (known.isEmpty() ? "none" : String.join(", ", known)));
        }
        findings.add(Finding.of(Kind.INPUT, Severity.WARNING, option, "the entry point does not use " + name));
    }

    private boolean isStorageMember(String name) {
        return shader.used().stream()
                .anyMatch(resource -> resource.isBuffer()
                        && Member.of(Slots.of(resource.shape())).find(name) != null);
    }
}
