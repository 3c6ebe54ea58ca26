// The road graph, as network.go packs it.
import { Line, boxAround, curveBetween } from "./geometry.js";
/** @import { Point, Pose } from "./geometry.js" */
/** @import { Reader } from "./packed.js" */

/** @typedef {{leftHand: boolean, laneWidth: number, classes: string[], controls: string[], packed: string}} RoadsData */

/** One direction of a road, with its traffic over the whole run. */
export class Link {
  /** @type {Line | undefined} */
  #line;

  /** @param {Reader} reader @param {string[]} names @param {Point[]} junctions @param {Link[]} earlier */
  constructor(reader, names, junctions, earlier) {
    const before = earlier.at(-1);
    this.id = earlier.length;
    /** @type {number} */
    this.from = (before?.from ?? 0) + reader.int();
    this.to = this.from + reader.int();
    const reverse = reader.int();
    this.reverse = reverse ? this.id + reverse : -1;
    /** @type {number} */
    this.lane0 = (before?.lane0 ?? 0) + reader.int();
    const usualLanes = reader.uint();
    /** Its tracks, with those that only a reversal opens. */
    this.width = usualLanes + reader.uint();
    /** The wrong way along a one-way road. It lies on that road's lanes, and is no road of its own. */
    this.dormant = usualLanes === 0;
    this.lanes = usualLanes || this.width;
    /** For a one-way road, the dormant link that lies on it. */
    this.contraflow = -1;
    if (this.dormant) earlier[this.reverse].contraflow = this.id;
    this.roadClass = reader.uint();
    this.control = reader.uint();
    this.name = names[reader.uint()];
    this.named = reader.flag();
    this.limit = reader.uint() / 100;
    this.offset = reader.int() / 100;
    /** @type {number} */
    this.firstStretch = before ? before.firstStretch + before.stretches : 0;
    this.stretches = reader.uint();
    const shape = readPoints(reader, junctions[this.from]);
    /** @type {Point[]} */
    this.shape = shape.length ? shape : earlier[this.reverse].shape.toReversed();
    /** The shape carried on to its junctions, so that roads meet when seen from afar. */
    this.span = [junctions[this.from], ...this.shape, junctions[this.to]];
    this.box = boxAround(this.span);
    this.vehicles = reader.uint();
    this.causedDelay = reader.uint();
    this.maxQueue = reader.uint();
    this.meanSpeed = reader.uint() / 100;
    this.lastUsed = reader.uint();
    /** @type {number[]} the first connector of each turn at its end */
    this.turns = [];
  }

  /** Made on demand, since most roads of a large map are never seen close up. */
  get line() {
    return (this.#line ??= new Line(this.shape));
  }
}

/** @param {Reader} reader @param {Point} origin */
function readPoints(reader, { x, y }) {
  return reader.list(() => ({ x: (x += reader.int() / 100), y: (y += reader.int() / 100) }));
}

/** Links, and tracks by number: the lanes of links and the connectors between them. */
export class Network {
  /** @type {Map<number, {from: Pose, to: Pose, before: number, total: number}>} */
  #curves = new Map();

  /** @param {RoadsData} data @param {Reader} reader */
  constructor(data, reader) {
    this.laneWidth = data.laneWidth;
    /** 1 where the kerb is on the right, and -1 where it is on the left. */
    this.kerbSide = data.leftHand ? -1 : 1;
    const names = reader.words();
    this.junctions = readPoints(reader, { x: 0, y: 0 });
    /** @type {Link[]} */
    this.links = [];
    for (let left = reader.uint(); left > 0; left--) this.links.push(new Link(reader, names, this.junctions, this.links));

    const count = reader.uint();
    /** By track: a lane's link, or -1 for a connector. */
    this.linkOf = new Int32Array(count).fill(-1);
    for (const link of this.links) this.linkOf.fill(link.id, link.lane0, link.lane0 + link.width);
    this.decimetres = new Uint32Array(count);
    this.previous = new Int32Array(count);
    this.next = new Int32Array(count);
    this.limits = new Float32Array(count);
    for (let track = 0, from = 0; track < count; track++) {
      this.decimetres[track] = reader.uint();
      if (this.isLane(track)) {
        this.limits[track] = this.links[this.linkOf[track]].limit;
        continue;
      }
      this.previous[track] = from += reader.int();
      this.next[track] = from + reader.int();
      this.limits[track] = reader.uint() / 10;
      if (this.isLane(from)) this.links[this.linkOf[from]].turns.push(track);
    }
  }

  /** @param {number} track */
  isLane(track) {
    return this.linkOf[track] >= 0;
  }

  /**
   * Returns how far right of a link's shape the middle of a lane is.
   * @param {Link} link @param {number} lane from the kerb
   */
  laneOffset(link, lane) {
    return this.kerbSide * (link.offset - lane * this.laneWidth);
  }

  /** Likewise, the middle of all its lanes. @param {Link} link */
  middleOffset(link) {
    return this.laneOffset(link, (link.lanes - 1) / 2);
  }

  /** @param {number} track @param {number} along in decimetres @param {number} shift in lanes away from the kerb @returns {Pose} */
  pose(track, along, shift = 0) {
    if (this.isLane(track)) {
      const link = this.links[this.linkOf[track]];
      return link.line.pose(along / (this.decimetres[track] || 1), this.laneOffset(link, track - link.lane0 + shift));
    }
    const curve = this.curve(track);
    const pose = curveBetween(curve.from, curve.to, Math.min((curve.before + along) / (curve.total || 1), 1));
    const left = this.kerbSide * shift * this.laneWidth;
    pose.x -= left * pose.dy;
    pose.y += left * pose.dx;
    return pose;
  }

  /** Returns the whole turn of which a connector is a part. @param {number} connector */
  curve(connector) {
    let curve = this.#curves.get(connector);
    if (!curve) {
      let first = this.previous[connector], last = connector, before = 0, rest = 0;
      for (; !this.isLane(first); first = this.previous[first]) before += this.decimetres[first];
      for (; !this.isLane(last); last = this.next[last]) rest += this.decimetres[last];
      curve = { from: this.pose(first, Infinity), to: this.pose(last, 0), before, total: before + rest };
      this.#curves.set(connector, curve);
    }
    return curve;
  }
}
