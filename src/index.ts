export { CompactCalendar } from "./core/compact-calendar.js";
export { toObjectName } from "./core/object-name.js";
export { rdv, rdvt, rdvtInstant } from "./core/randevu.js";
export { scanRdv } from "./core/scan.js";
