package org.posterra.process;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.posterra.core.InputException;
import org.posterra.core.json.Json;
import org.posterra.core.json.JsonObject;
import org.posterra.model.Catalogue;
import org.posterra.model.Design;
import org.posterra.model.Fit;
import org.posterra.process.crs.Frame;
import org.posterra.space.Mesh;
import org.posterra.space.ShapeLocator;

/**
 * A fit with its place on the earth: the content of {@code model.posterra}.
 *
 * @param extent of the data, in the working frame
 * @param boundary the study area given at fitting, in the working frame
 */
record FittedModel(Fit fit, Frame frame, Envelope extent, Optional<Geometry> boundary) {
    private static final String FORMAT = "posterra-model";
    private static final int VERSION = 1;

    String write() {
        JsonObject json = new JsonObject()
                .put("format", FORMAT)
                .put("formatVersion", VERSION)
                .put("frame", frame.toJson())
                .put("extent", List.of(extent.getMinX(), extent.getMinY(), extent.getMaxX(), extent.getMaxY()));
        boundary.ifPresent(area -> json.put("boundary", new ShapeLocator(List.of(area)).toJson()));
        return Json.write(json.put("fit", fit.toJson()));
    }

    static FittedModel read(String text, Catalogue catalogue) {
        try {
            JsonObject json = Json.parse(text);
            if (!json.has("format") || !json.text("format").equals(FORMAT)) {
                throw new InputException("it is not a model file");
            }
            int version = json.integer("formatVersion");
            if (version != VERSION) {
                throw new InputException("its format version is " + version + " and this Posterra reads up to "
                        + VERSION + ", so upgrade Posterra");
            }
            double[] box = json.numbers("extent");
            Optional<Geometry> boundary = json.has("boundary")
                    ? Optional.of(ShapeLocator.fromJson(json.object("boundary"))
                            .shapes()
                            .get(0))
                    : Optional.empty();
            return new FittedModel(
                    Fit.fromJson(json.object("fit"), catalogue),
                    Frame.fromJson(json.object("frame")),
                    new Envelope(box[0], box[2], box[1], box[3]),
                    boundary);
        } catch (InputException e) {
            throw unreadable(String.valueOf(e.getMessage()), e);
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw unreadable("it is damaged", e);
        }
    }

    private static InputException unreadable(String reason, Exception cause) {
        return new InputException(
                "The --model cannot be read: " + reason.replaceAll("\\.$", "") + ". Give a model.posterra"
                        + " as fit or surface wrote it.",
                cause);
    }

    /** What a surface covers unless told otherwise. */
    Envelope studyArea() {
        return studyArea(fit.design(), extent, boundary);
    }

    static Envelope studyArea(Design design, Envelope extent, Optional<Geometry> boundary) {
        return boundary.map(Geometry::getEnvelopeInternal)
                .or(() -> design.mesh().map(Mesh::innerEnvelope))
                .or(() -> design.areas().map(ShapeLocator::envelope))
                .orElse(extent);
    }
}
