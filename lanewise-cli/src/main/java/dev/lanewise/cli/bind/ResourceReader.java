package dev.lanewise.cli.bind;

import dev.lanewise.cli.data.Data;
import dev.lanewise.cli.data.DataReader;
import dev.lanewise.cli.data.FileKind;
import dev.lanewise.cli.data.NamedValue;
import dev.lanewise.cli.data.Slots;
import dev.lanewise.compiler.ShaderFile;
import dev.lanewise.compiler.dialect.Shadertoy;
import dev.lanewise.image.Image;
import dev.lanewise.image.Sampler;
import dev.lanewise.lower.Resource;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what the options bind, and notes what the shaders use beyond that. */
public final class ResourceReader {
    private static final String SAME = "same:";

    private final ShaderInterface shader;
    private final List<Bound> all = new ArrayList<>();
    private final List<Finding> findings;
    private final long seed;

    /** Remarks that do not stop the run are added to {@code findings}. */
    public ResourceReader(ShaderInterface shader, long seed, List<Finding> findings) {
        this.shader = shader;
        this.seed = seed;
        this.findings = findings;
    }

    /** {@code attachments} are those of the stage, whose size is Shadertoy's resolution. */
    public Resources read(Inputs inputs, List<Bound> attachments, Sampler.Filter filter, boolean robust) {
        List<Assignment> unbound = new ArrayList<>();
        List<Runnable> aliases = new ArrayList<>();
        List<Place> places = new ArrayList<>();
        for (Assignment given : Assignment.parseAll("--buffer", inputs.buffers())) {
            if (shader.isFreeName(given.target())) {
                unbound.add(given);
            } else {
                bind(given, false, places, aliases);
            }
        }
        Assignment.parseAll("--image", inputs.images()).forEach(given -> bind(given, true, places, aliases));
        Uniforms uniforms = new Uniforms(shader, all, findings);
        inputs.pushes().forEach(text -> uniforms.push(text, seed - 1));
        inputs.uniforms().forEach(uniforms::uniform);
        defaults(attachments).forEach(uniforms::byDefault);
        List<Resources.Unset> unset = new ArrayList<>();
        for (NamedBlock block : uniforms.blocks()) {
            addBlock(block, unset);
        }
        NamedBlock push = uniforms.push();
        Bound constants = null;
        if (push != null) {
            push.unset().forEach(member -> unset.add(new Resources.Unset(push.resource, member)));
            constants = push.isEmpty()
                    ? null
                    : new Bound("", null, push.resource, push.data(), Slots.of(push.resource.shape()), null);
        }
        List<Storage> addressed = new DeviceAddresses(shader, all, unbound, this::readData).resolve(constants);
        aliases.forEach(Runnable::run);
        all.sort(Comparator.comparingInt(
                bound -> bound.place() == null ? 0 : bound.place().element()));
        addCounters();
        List<Bound> standIns = standIns();
        all.addAll(attachments);
        return new Resources(
                shader.used(),
                all,
                standIns,
                unset,
                constants == null ? null : constants.storage(),
                addressed,
                filter,
                robust);
    }

    private void addBlock(NamedBlock block, List<Resources.Unset> unset) {
        Resource resource = block.resource;
        Place place = new Place(resource.set(), resource.binding(), 0);
        Bound earlier = find(place);
        if (earlier != null) {
            all.set(all.indexOf(earlier), earlier.withData(block.data()));
            return;
        }
        block.unset().forEach(member -> unset.add(new Resources.Unset(resource, member)));
        if (!block.isEmpty()) {
            all.add(new Bound(
                    ShaderInterface.nameOf(resource), place, resource, block.data(), Slots.of(resource.shape()), null));
        }
    }

    /** Returns the values that the source or its host would give: initializers, and what Shadertoy sets. */
    private List<NamedValue> defaults(List<Bound> attachments) {
        List<String> values = new ArrayList<>();
        shader.file()
                .initializers()
                .forEach((name, numbers) -> values.add(numbers.isEmpty() ? "" : name + "=" + numbers));
        if (shader.file().dialect() == ShaderFile.Dialect.SHADERTOY && !attachments.isEmpty()) {
            StringJoiner channels = new StringJoiner(",", "iChannelResolution=", "");
            for (int channel = 0; channel < Shadertoy.CHANNELS; channel++) {
                channels.add(resolution(find(new Place(0, channel, 0))));
            }
            values.add(channels + ",iResolution=" + resolution(attachments.getFirst()) + "," + Shadertoy.FIRST_FRAME);
        }
        return values.stream().flatMap(text -> NamedValue.parse(text).stream()).toList();
    }

    private static String resolution(@Nullable Bound bound) {
        Image image = bound == null ? null : bound.image();
        return image == null
                ? "0,0,0"
                : image.shape().width() + "," + image.shape().height() + ",1";
    }

    private void bind(Assignment given, boolean image, List<Place> earlier, List<Runnable> aliases) {
        Place place = shader.place(given.target(), given.where());
        List<Resource> here = shader.at(place);
        Resource resource = here.isEmpty() ? null : here.getFirst();
        checkPlace(place, earlier, resource, image, given.where());
        earlier.add(place);
        Slots named = image || (here.size() == 1 && isCalled(here.getFirst(), given.target()))
                ? null
                : shader.blockNamed(given.target());
        String name = named != null && here.size() != 1
                ? given.target().replaceFirst("\\[.*", "")
                : resource == null ? "" : ShaderInterface.nameOf(resource);
        Slots slots = named != null
                ? named
                : resource == null || image ? Slots.UNDECLARED : ShaderInterface.slotsOf(resource);
        if (given.value().startsWith(SAME)) {
            aliases.add(() -> all.add(alias(given, name, place, resource, slots, image)));
        } else if (image) {
            boolean upwards = shader.file().dialect() == ShaderFile.Dialect.SHADERTOY;
            Image picture = guarded(
                    given, () -> Images.read(given.value(), resource, upwards, seed + seedOf(place), given.where()));
            all.add(Images.bound(name, place, resource, picture));
        } else {
            Data data = readData(given, slots, seedOf(place));
            if (named == null && data.type() == null && FileKind.of(given.value()) != FileKind.RAW) {
                warnOfViews(here, given);
            }
            all.add(new Bound(name, place, resource, data, shown(slots, data), null));
        }
    }

    private static boolean isCalled(Resource resource, String name) {
        return name.equals(resource.name()) || name.equals(resource.blockName());
    }

    private static Slots shown(Slots declared, Data data) {
        return declared == Slots.UNDECLARED && data.type() != null ? Slots.arrayOf(data.type()) : declared;
    }

    /** Each buffer gets random numbers of its own, whatever the order of the options. */
    private static long seedOf(Place place) {
        return 1_000_003L * (place.binding() + 1009L * (place.set() + 61L * place.element()));
    }

    private Data readData(Assignment given, Slots slots, long ownSeed) {
        Data data = guarded(given, () -> DataReader.read(given.value(), slots, seed + ownSeed, given.where()));
        findings.addAll(data.notes());
        return data;
    }

    /** Data that does not fit is the option's fault, and would otherwise be reported as the shader's. */
    private static <T> T guarded(Assignment given, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (OutOfMemoryError _) {
            long heap = Runtime.getRuntime().maxMemory() >> 20;
            String message = "out of memory: '" + given.value() + "' does not fit in the heap of " + heap + " MiB";
            throw new LanewiseException(Finding.error(Kind.INPUT, given.where(), message)
                    .withHelp("set LANEWISE_JAVA_OPTS=-XmxSIZE, with about four times the size of the data"));
        }
    }

    private void warnOfViews(List<Resource> here, Assignment given) {
        for (Resource other : here) {
            Resource taken = here.getFirst();
            if (other.isBuffer()
                    && Slots.of(other.shape()).type() != Slots.of(taken.shape()).type()
                    && shader.mayReach(other)) {
                String message = "`" + ShaderInterface.nameOf(other) + "` shares this binding with `"
                        + ShaderInterface.nameOf(taken) + "`, whose type the numbers were given";
                findings.add(Finding.of(Kind.INPUT, Severity.WARNING, given.where(), message)
                        .withHelp("name the block that you mean, or the type"));
                return;
            }
        }
    }

    private Bound alias(
            Assignment given, String name, Place place, @Nullable Resource resource, Slots slots, boolean image) {
        String target = given.value().substring(SAME.length());
        Bound other = shader.isFreeName(target)
                ? all.stream()
                        .filter(bound -> bound.name().equals(target))
                        .findFirst()
                        .orElse(null)
                : find(shader.place(target, given.where()));
        if (other == null || image != (other.image() != null)) {
            throw LanewiseException.input(
                    given.where(), "'" + target + "' has been given no " + (image ? "image" : "buffer") + " to share");
        }
        return new Bound(
                name, place, resource, other.data(), slots == Slots.UNDECLARED ? other.slots() : slots, other.image());
    }

    private @Nullable Bound find(Place place) {
        return all.stream().filter(bound -> bound.isAt(place)).findFirst().orElse(null);
    }

    private void checkPlace(
            Place place, List<Place> earlier, @Nullable Resource resource, boolean image, Location option) {
        long count = earlier.stream()
                .filter(other -> other.set() == place.set() && other.binding() == place.binding())
                .count();
        if (place.element() != count) {
            boolean again = Integer.toUnsignedLong(place.element()) < count;
            throw LanewiseException.input(
                    option, place + (again ? " is given twice" : " comes before the elements below it"));
        } else if (resource == null) {
            if (!shader.declares(place)) {
                findings.add(Finding.of(Kind.INPUT, Severity.WARNING, option, "the shader does not declare " + place));
            }
        } else if (resource.kind() == Resource.Kind.SAMPLER) {
            throw LanewiseException.input(option, place + " is a sampler, which needs nothing but perhaps --filter");
        } else if (image == ShaderInterface.takesBuffer(resource)) {
            throw LanewiseException.input(
                    option, place + (image ? " is a buffer: use --buffer" : " is an image: use --image"));
        } else if (resource.count() > 0 && place.element() >= resource.count()) {
            throw LanewiseException.input(option, place + " is past the " + resource.count() + " that the shader has");
        }
    }

    /** The compiler adds a buffer for the counter of an append buffer, and for OpenGL's atomic counters. They start at 0. */
    private void addCounters() {
        for (Resource resource : shader.used()) {
            Place place = new Place(resource.set(), resource.binding(), 0);
            String name = ShaderInterface.nameOf(resource);
            if ((name.endsWith("@count") || name.startsWith("gl_AtomicCounterBlock")) && find(place) == null) {
                all.add(new Bound(
                        name,
                        place,
                        resource,
                        Data.of(new Storage(resource.size()), null),
                        Slots.of(resource.shape()),
                        null));
            }
        }
    }

    /** An array may be partly bound, as Vulkan allows. Its other elements read as out of bounds. */
    private List<Bound> standIns() {
        List<Bound> standIns = new ArrayList<>();
        for (Resource used : shader.used()) {
            Place place = new Place(used.set(), used.binding(), 0);
            if (find(place) == null
                    && used.kind() != Resource.Kind.SAMPLER
                    && standIns.stream().noneMatch(other -> other.isAt(place))) {
                Resource resource = shader.at(place).getFirst();
                String name = ShaderInterface.nameOf(resource);
                standIns.add(
                        ShaderInterface.takesBuffer(resource)
                                ? new Bound(
                                        name,
                                        place,
                                        resource,
                                        Data.of(new Storage(0), null),
                                        ShaderInterface.slotsOf(resource),
                                        null)
                                : Images.bound(
                                        name,
                                        place,
                                        resource,
                                        Images.read("1x1", resource, false, 0, resource.location())));
            }
        }
        return standIns;
    }
}
