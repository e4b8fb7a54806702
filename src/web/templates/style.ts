import { SHADES } from "../../wording/levels.js";

export const STYLE: string = `
:root {
  color-scheme: light dark;
  --page: #f7f6fb; --card: #fff; --line: #dfddea; --text: #1b1a29; --faint: #5b5970; --accent: #4338ca; --on-accent: #fff;
}
@media (prefers-color-scheme: dark) {
  :root { --page: #0e0e14; --card: #16171d; --line: #2c2d3a; --text: #f2f3f5; --faint: #a5a9b8; --accent: #a9b1ff; --on-accent: #14151a; }
}
* { box-sizing: border-box; margin: 0; }
body {
  display: flex; flex-direction: column; max-width: 68rem; min-height: 100vh; margin: auto; padding: 0 1.125rem;
  background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
main { flex: 1; }
header, footer { display: flex; flex-wrap: wrap; gap: .5rem 1.5rem; justify-content: space-between; align-items: center; padding: 1.125rem 0; }
footer { margin-top: 3rem; border-top: 1px solid var(--line); color: var(--faint); font-size: .875rem; }
a { color: var(--accent); text-underline-offset: .2em; }
:focus-visible { outline: 3px solid var(--accent); outline-offset: 2px; }
h1 { font-size: clamp(1.35rem, 6.5vw, 3.25rem); line-height: 1.1; letter-spacing: -.02em; text-wrap: balance; }
h2 { margin-bottom: .625rem; color: var(--faint); font-size: .8125rem; letter-spacing: .08em; text-transform: uppercase; }
section { margin-bottom: 2rem; }
section p { max-width: 44rem; }
ol { padding: 0; list-style: none; }
code { padding: .1em .4em; border-radius: .35rem; background: var(--line); font: .875em ui-monospace, monospace; }
.brand { display: flex; gap: .6rem; align-items: center; color: inherit; font-weight: 700; letter-spacing: .12em; text-decoration: none; }
.button {
  display: inline-block; padding: .75rem 1.25rem; border: 0; border-radius: .75rem; background: var(--accent);
  color: var(--on-accent); font: inherit; font-weight: 600; text-align: center; text-decoration: none; cursor: pointer;
}
.button:hover { filter: brightness(1.1); }
.badge { padding: .15rem .6rem; border-radius: 1rem; font-size: .8125rem; font-weight: 700; letter-spacing: 0; white-space: nowrap; box-shadow: 0 0 0 1px #8886; }
${SHADES.map(({ fill, ink }, level) => `.rdv${level} { background: ${fill}; color: ${ink}; }`).join("\n")}
small { color: var(--faint); font-size: .8125rem; }
.times { display: grid; flex: 1; gap: .25rem; }
.people { flex-basis: 100%; font-size: .9375rem; }
.rows a { flex: 1; color: inherit; text-decoration: none; }
.when { display: flex; flex-wrap: wrap; gap: 0 .5rem; align-items: baseline; }

.title { margin: 1rem 0 1.75rem; }
.title p { margin-top: .75rem; color: var(--faint); }
.title p:has(.company) { display: flex; flex-wrap: wrap; gap: .5rem .75rem; align-items: baseline; }
.title a { font-weight: 600; text-decoration: none; }
.title a code { outline: 1px solid; }
.meant { display: flex; flex-wrap: wrap; gap: .625rem; margin-bottom: 2rem; padding: 1.125rem; border: 2px solid var(--accent); border-radius: 1.25rem; background: var(--card); }
.meant p { width: 100%; font-size: 1.125rem; font-weight: 600; }
.meant a { flex: auto; }
.company { color: var(--text); font-weight: 600; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 0 2.5rem; align-items: start; }
.year { width: 100%; height: auto; margin-bottom: 2rem; border: 1px solid var(--line); border-radius: 1.25rem; background: #16171d; color: #f2f3f5; }
.next {
  --faint: #d5d6fb;
  display: grid; gap: 1rem; padding: clamp(1.125rem, 4vw, 1.75rem); border-radius: 1.25rem;
  background: linear-gradient(150deg, #4338ca, #231d66); color: #fff;
}
.next h2 { display: flex; justify-content: space-between; align-items: center; margin-bottom: -.75rem; }
.next a { color: inherit; outline-color: currentColor; }
.next code { display: block; margin: .375rem 0; padding: .6rem .75rem; background: #ffffff1c; user-select: all; }
.next .when { display: grid; }
.next time { font-weight: 700; line-height: 1.25; }
.next > .when time, .over { font-size: clamp(1.15rem, 4.6vw, 1.5rem); }
.over { padding: .6rem 1rem; border-radius: .75rem; background: #ffffff1c; }
[role=timer] { display: flex; flex-wrap: wrap; gap: min(.5rem, 1.2vw); font-size: 2rem; font-weight: 700; }
[role=timer] span { flex: 1; padding: .6rem .2rem; border-radius: .75rem; background: #ffffff1c; font-size: min(.75rem, 3.3vw); font-weight: 400; text-align: center; white-space: nowrap; }
[role=timer] b { display: block; font-size: min(6.5vw, 2.25rem); font-variant-numeric: tabular-nums; line-height: 1.15; }
.apps { display: flex; gap: .5rem; margin-bottom: .625rem; }
.apps a { flex: 1; padding-inline: 0; }
.address { color: var(--faint); font-size: .8125rem; }
.address a { display: block; color: inherit; }
.levels { display: flex; gap: .25rem; }
.levels a { flex: 1; white-space: nowrap; padding: .55rem 0; border: 1px solid var(--line); border-radius: .6rem; background: var(--card); color: inherit; font-weight: 600; text-align: center; text-decoration: none; }
.levels [aria-current=true] { border-color: var(--accent); background: var(--accent); color: var(--on-accent); }
.chosen { margin-top: .5rem; color: var(--faint); }
.rows li { display: flex; gap: 1rem; justify-content: space-between; align-items: center; padding: .6rem 0; border-top: 1px solid var(--line); }

.hero { max-width: 44rem; margin: clamp(1rem, 6vw, 3.5rem) 0 2.5rem; }
.hero form { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: .5rem; margin-top: 1.5rem; }
label { grid-column: 1 / -1; color: var(--faint); }
.hours { display: flex; flex-wrap: wrap; gap: .5rem; align-items: end; max-width: 44rem; }
.hours label { flex: 9 8rem; font-size: .8125rem; }
.hours input { width: 100%; padding-inline: .625rem; color: var(--text); font-size: 1rem; }
.hours button { flex: 1 auto; border: 1px solid transparent; }
input { padding: .75rem 1rem; border: 1px solid var(--faint); border-radius: .75rem; background: var(--card); color: inherit; font: inherit; }
#results > p { margin-bottom: 2rem; }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr)); gap: .625rem; }
.cards a {
  display: grid; grid-template-columns: 1fr auto; gap: 0 .75rem; align-items: center; align-content: start; height: 100%; padding: .8rem 1rem;
  border: 1px solid var(--line); border-radius: .875rem; background: var(--card); color: inherit; text-decoration: none;
}
.cards a:hover, .levels a:hover { border-color: var(--accent); }
.cards a > small, .cards .times { grid-column: 1 / -1; font-size: .875rem; }
.cards .times { margin-top: .25rem; }
`;
