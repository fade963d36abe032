/**
 * The members that a browser has on a document or a form, and a draft lacks.
 *
 * In a page, `<img name="cookie">` hides `document.cookie`, which is called DOM clobbering. To prevent it,
 * DOMPurify removes a `name` or `id` whose value is `in` a form, or in the document that owns templates' content.
 * So a window gives that document these names, or DOMPurify would let through what it stops on jsdom.
 */

const MEMBERS = `acceptCharset accessKey action activeElement addEventListener anchors applets assignedSlot
  attachInternals attachShadow blur captureEvents checkValidity clear click clientHeight clientLeft
  clientTop clientWidth close cookie createEvent createExpression createNSResolver currentScript dir
  dispatchEvent draggable elements embeds enctype evaluate focus forms getBoundingClientRect
  getClientRects getElementsByName getSelection hasFocus hidden images lang lastModified length links
  method name noValidate nonce offsetHeight offsetLeft offsetParent offsetTop offsetWidth open plugins
  referrer releaseEvents removeEventListener reportValidity requestSubmit reset role scripts scrollHeight
  scrollLeft scrollTop scrollWidth shadowRoot slot styleSheets submit tabIndex target translate
  visibilityState write writeln`;

const ARIA = `Atomic AutoComplete Busy Checked ColCount ColIndex ColIndexText ColSpan Current Description Disabled
  Expanded HasPopup Hidden Invalid KeyShortcuts Label Level Live Modal MultiLine MultiSelectable
  Orientation Placeholder PosInSet Pressed ReadOnly Relevant Required RoleDescription RowCount RowIndex
  RowIndexText RowSpan Selected SetSize Sort ValueMax ValueMin ValueNow ValueText`;

const EVENTS = `abort auxclick beforeinput beforematch beforetoggle blur cancel canplay canplaythrough change click
  close contextlost contextmenu contextrestored copy cuechange cut dblclick drag dragend dragenter
  dragleave dragover dragstart drop durationchange emptied ended error focus formdata input invalid
  keydown keypress keyup load loadeddata loadedmetadata loadstart mousedown mouseenter mouseleave
  mousemove mouseout mouseover mouseup paste pause play playing progress ratechange readystatechange reset
  resize scroll scrollend securitypolicyviolation seeked seeking select slotchange stalled submit suspend
  timeupdate toggle touchcancel touchend touchmove touchstart visibilitychange volumechange waiting
  webkitanimationend webkitanimationiteration webkitanimationstart webkittransitionend wheel`;

/** Makes the names properties of an object, with no value. */
export function reserveBrowserNames(target: object): void {
  for (const [prefix, names] of [
    ['', MEMBERS],
    ['aria', ARIA],
    ['on', EVENTS],
  ]) {
    for (const name of names.split(/\s+/))
      Object.defineProperty(target, prefix + name, { writable: true, configurable: true });
  }
}
