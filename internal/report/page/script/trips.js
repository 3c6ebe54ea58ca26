// Where each recorded vehicle is at a time. traffic.go and replay/trail.go describe the format.
import { Reader } from "./packed.js";
import { lastAtMost } from "./geometry.js";
/** @import { Network } from "./network.js" */

/** @param {Reader} reader @param {string[]} names */
function readVehicle(reader, names) {
  return {
    id: reader.text(),
    type: names[reader.uint()],
    origin: names[reader.uint()],
    shelter: names[reader.uint()],
    decimetres: reader.uint(),
    background: reader.flag(),
    outcome: reader.uint(),
    distance: reader.uint(),
    ready: reader.optional(),
    depart: reader.uint(),
    waiting: reader.uint(),
    arrive: reader.optional(),
    exposed: reader.optional(),
    overrun: reader.optional(),
    energy: reader.flag() && { start: names[reader.uint()], end: names[reader.uint()], wait: reader.uint(), atPort: reader.uint(), empty: reader.optional() },
  };
}

/** @typedef {ReturnType<typeof readVehicle>} Vehicle */

/** One unbroken time that a vehicle spent on the road. Times are ticks, and distances are decimetres. */
export class Stint {
  /** @param {Vehicle} vehicle @param {Reader} reader */
  constructor(vehicle, reader) {
    this.vehicle = vehicle;
    this.start = reader.uint();
    this.end = this.start + reader.uint();
    this.firstTrack = reader.uint();
    this.firstOdometer = reader.uint();
    this.path = reader.block();
    this.keys = reader.block();
    /** @type {Motion | null} unpacked only while it is on the road */
    this.motion = null;
  }
}

/** A stint, unpacked. */
export class Motion {
  /** @param {Stint} stint @param {Network} network */
  constructor(stint, network) {
    this.network = network;
    this.vehicle = stint.vehicle;
    this.ticks = [stint.start];
    this.odometers = [stint.firstOdometer];
    for (let keys = new Reader(stint.keys), i = 0; !keys.done; i++) {
      this.ticks.push(this.ticks[i] + keys.uint());
      this.odometers.push(this.odometers[i] + keys.uint());
    }
    /** The tracks as it entered them, and its odometer at the start of each. */
    this.tracks = [stint.firstTrack];
    this.starts = [0];
    /** @type {{leg: number, tick: number, lanes: number}[]} */
    this.laneChanges = [];
    for (let path = new Reader(stint.path), track = stint.firstTrack; !path.done; ) {
      const next = track + path.int(), leg = this.tracks.length - 1;
      if (network.isLane(track) && network.linkOf[next] === network.linkOf[track]) {
        this.laneChanges.push({ leg, tick: stint.start + path.uint(), lanes: next - track });
      } else {
        this.tracks.push(next);
        this.starts.push(this.starts[leg] + network.decimetres[track]);
      }
      track = next;
    }
    this.tick = this.odometer = this.leg = 0;
    /** In decimetres a tick. */
    this.speed = 0;
  }

  /** @param {number} tick */
  moveTo(tick) {
    const { ticks, odometers } = this;
    const i = Math.max(Math.min(lastAtMost(ticks, tick), ticks.length - 2), 0);
    this.tick = tick;
    this.speed = ticks.length > 1 ? (odometers[i + 1] - odometers[i]) / (ticks[i + 1] - ticks[i]) : 0;
    this.odometer = odometers[i] + this.speed * (tick - ticks[i]);
    this.leg = this.legAt(this.odometer);
  }

  /** One that waits at a line is still on the track before it. @param {number} odometer */
  legAt(odometer) {
    return lastAtMost(this.starts, odometer - 0.01);
  }

  front() {
    return this.network.pose(this.tracks[this.leg], this.odometer - this.starts[this.leg], this.shift(this.leg, this.tick));
  }

  /** It follows the front's path a little later, which swings the body through turns and changes of lane. */
  rear() {
    const lag = 0.3, odometer = this.odometer - this.vehicle.decimetres, leg = this.legAt(odometer);
    const pose = this.network.pose(this.tracks[leg], Math.max(odometer - this.starts[leg], 0), this.shift(leg, this.tick - lag));
    const overhang = Math.min(odometer, 0) / 10; // behind the start of its first track
    pose.x += overhang * pose.dx;
    pose.y += overhang * pose.dy;
    return pose;
  }

  /**
   * Returns how many lanes the vehicle is from the track by which it entered a leg. The model changes
   * lane in an instant; here that takes a few ticks, which may run on into the next leg.
   * @param {number} leg @param {number} tick
   */
  shift(leg, tick) {
    const ticksToChange = 2;
    let lanes = 0;
    for (const change of this.laneChanges) {
      const u = Math.min(Math.max((tick - change.tick + 0.5) / ticksToChange + 0.5, 0), 1);
      lanes += change.lanes * (u * u * (3 - 2 * u) - (change.leg < leg ? 1 : 0));
    }
    return lanes;
  }
}

export class Trips {
  /** @param {Reader} reader @param {Network} network */
  constructor(reader, network) {
    this.network = network;
    /** @type {Stint[]} */
    this.stints = [];
    for (const names = reader.words(); !reader.done; ) {
      const vehicle = readVehicle(reader, names);
      for (const stints = new Reader(reader.block()); !stints.done; ) this.stints.push(new Stint(vehicle, stints));
    }
  }

  /** Returns the vehicles on the road at a tick, which need not be whole. @param {number} tick */
  at(tick) {
    const onRoad = [];
    for (const stint of this.stints) {
      if (tick < stint.start || tick > stint.end) {
        stint.motion = null;
        continue;
      }
      stint.motion ??= new Motion(stint, this.network);
      stint.motion.moveTo(tick);
      onRoad.push(stint.motion);
    }
    return onRoad;
  }
}
