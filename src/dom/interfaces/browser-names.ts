/**
 * The members that Chromium or jsdom has on a document or a form, and a draft lacks.
 *
 * In a page, `<img name="cookie">` hides `document.cookie`, which is called DOM clobbering. To prevent it,
 * DOMPurify removes a `name` or `id` whose value is `in` a form, or in the document that owns templates' content.
 * So a window gives that document these names, or DOMPurify would let through what it stops in a browser.
 */

const MEMBERS = `acceptCharset accessKey action activeElement activeViewTransition addEventListener
  adoptedStyleSheets alinkColor all anchors animate applets assignedSlot attachInternals attachShadow
  attributeStyleMap autocapitalize autocomplete autocorrect autofocus bgColor blur captureEvents
  caretPositionFromPoint caretRangeFromPoint checkValidity checkVisibility clear click clientHeight clientLeft
  clientTop clientWidth close computedStyleMap contentEditable cookie createEvent createExpression createNSResolver
  currentCSSZoom currentScript customElementRegistry designMode dir dispatchEvent domain draggable editContext
  elementFromPoint elementTiming elements elementsFromPoint embeds encoding enctype enterKeyHint evaluate
  execCommand exitFullscreen exitPictureInPicture exitPointerLock featurePolicy fgColor focus focusGroup
  focusGroupStart fonts forms fragmentDirective fullscreen fullscreenElement fullscreenEnabled getAnimations
  getBoundingClientRect getClientRects getElementsByName getHTML getSelection hasFocus hasPointerCapture
  hasStorageAccess hasUnpartitionedCookieAccess hidden hidePopover images inert innerText inputMode
  isContentEditable lang lastModified length linkColor links method moveBefore name noValidate nonce offsetHeight
  offsetLeft offsetParent offsetTop offsetWidth open outerText part pictureInPictureElement pictureInPictureEnabled
  plugins pointerLockElement popover prerendering pseudo queryCommandEnabled queryCommandIndeterm queryCommandState
  queryCommandSupported queryCommandValue referrer rel relList releaseEvents releasePointerCapture
  removeEventListener reportValidity requestFullscreen requestPointerLock requestStorageAccess requestSubmit reset
  role rootElement scripts scroll scrollBy scrollHeight scrollIntoView scrollIntoViewIfNeeded scrollLeft scrollTo
  scrollTop scrollWidth scrollingElement setHTML setHTMLUnsafe setPointerCapture shadowRoot showPopover slot
  spellcheck startViewTransition styleSheets submit tabIndex target timeline togglePopover translate
  virtualKeyboardPolicy visibilityState vlinkColor wasDiscarded webkitCancelFullScreen
  webkitCurrentFullScreenElement webkitExitFullscreen webkitFullscreenElement webkitFullscreenEnabled webkitHidden
  webkitIsFullScreen webkitRequestFullScreen webkitRequestFullscreen webkitVisibilityState when write writeln
  writingSuggestions`;

const ARIA = `ActionsElements ActiveDescendantElement Atomic AutoComplete BrailleLabel BrailleRoleDescription Busy
  Checked ColCount ColIndex ColIndexText ColSpan ControlsElements Current DescribedByElements Description
  DetailsElements Disabled ErrorMessageElements Expanded FlowToElements HasPopup Hidden Invalid KeyShortcuts Label
  LabelledByElements Level Live Modal MultiLine MultiSelectable Notify Orientation Placeholder PosInSet Pressed
  ReadOnly Relevant Required RoleDescription RowCount RowIndex RowIndexText RowSpan Selected SetSize Sort ValueMax
  ValueMin ValueNow ValueText`;

const EVENTS = `abort animationcancel animationend animationiteration animationstart auxclick beforecopy beforecut
  beforeinput beforematch beforepaste beforetoggle beforexrselect blur cancel canplay canplaythrough change click
  close command contentvisibilityautostatechange contextlost contextmenu contextrestored copy cuechange cut dblclick
  drag dragend dragenter dragleave dragover dragstart drop durationchange emptied ended error focus formdata freeze
  fullscreenchange fullscreenerror gotpointercapture input invalid keydown keypress keyup load loadeddata
  loadedmetadata loadstart lostpointercapture mousedown mouseenter mouseleave mousemove mouseout mouseover mouseup
  mousewheel paste pause play playing pointercancel pointerdown pointerenter pointerleave pointerlockchange
  pointerlockerror pointermove pointerout pointerover pointerup prerenderingchange progress ratechange
  readystatechange reset resize resume scroll scrollend scrollsnapchange scrollsnapchanging search
  securitypolicyviolation seeked seeking select selectionchange selectstart slotchange stalled submit suspend
  timeupdate toggle touchcancel touchend touchmove touchstart transitioncancel transitionend transitionrun
  transitionstart visibilitychange volumechange waiting webkitanimationend webkitanimationiteration
  webkitanimationstart webkitfullscreenchange webkitfullscreenerror webkittransitionend wheel`;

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
